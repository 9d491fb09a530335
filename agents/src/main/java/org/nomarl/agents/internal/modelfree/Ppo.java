package org.nomarl.agents.internal.modelfree;

import com.carrotsearch.hppc.DoubleArrayList;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.network.ActionScores;
import org.nomarl.models.internal.network.ActorView;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.network.ScorePolicy;
import org.nomarl.models.internal.network.Softmax;
import org.nomarl.models.internal.network.UserActor;
import org.nomarl.models.internal.network.UserView;
import org.nomarl.models.internal.play.Slot;

/**
 * PPO-Lagrangian (Ray et al., 2019): plays a batch of episodes, feeds it to {@link PpoUpdate} and discards it. A
 * model-based run adds episodes drawn from the counted model.
 */
public final class Ppo implements Learner {
    private static final double FINAL_RATE_SHARE = 0.1;
    private static final double FINAL_ENTROPY_SHARE = 0.02;

    private final LearnerInfo info;
    private final PpoSettings settings;
    private final ActorView view;
    private final Critic reading;

    /** Null where actions are built in steps, by a network that sees each user in turn. */
    private final @Nullable ObservationEncoder encoder;

    private final TrainedNetwork actor;
    private final TrainedNetwork critic;
    private final PpoUpdate update;
    private final DoubleArrayList losses = new DoubleArrayList();
    private long drawSeed;
    private Rollout rollout;
    private @Nullable Behaviour behaviour;

    public Ppo(LearnerInfo info, PpoSettings settings) {
        this.info = info;
        this.settings = settings;
        Architecture architecture = settings.network().architecture(info, 2, 64);
        encoder = info.isStepwise() ? null : settings.network().encoder(info, ObservationEncoder.Inputs.SLACK, true);
        view = encoder != null
                ? ActorView.whole(encoder)
                : new UserView(
                        info.problem(),
                        info.history(),
                        settings.network().slack(),
                        info.scales().knots(info.problem()));
        reading = new Critic(info, settings.objectives(), view);
        Behaviour.checkOutputs(view.outputs(), settings.batchSize() / settings.minibatches());
        UniformRandomProvider random = Seeds.stream(info.seed(), Streams.WEIGHTS);
        actor = new TrainedNetwork(architecture, view.inputs(), view.outputs(), random, settings.outputScale());
        critic = new TrainedNetwork(architecture, view.inputs(), reading.outputs(), random, 0);
        update = new PpoUpdate(info, settings, view, reading, actor, critic);
        rollout = new Rollout();
    }

    @Override
    public int parallelEpisodes() {
        return settings.batchSize() / info.problem().slots();
    }

    @Override
    public void beginRound(Round round) {}

    @Override
    public JointAction[] act(State[] states, int[] histories, Round round) {
        // Parallel episodes come in waves of even size, so the update runs at the wave boundary nearest to a batch.
        if (states[0].slotsLeft() == info.problem().slots()
                && 2 * (rollout.size() - settings.batchSize()) + states.length * states[0].slotsLeft() >= 0) {
            learnFromRollout(round);
        }
        rollout.beginSlot(states);
        if (encoder == null) {
            return drawInSteps(states, histories, round.random());
        }
        if (behaviour == null) {
            behaviour = new Behaviour(info, actor, encoder, (outputs, offset, choice) -> outputs[offset + 1 + choice]);
        }
        return behaviour.draw(states, histories, round.random(), rollout::addPart);
    }

    private JointAction[] drawInSteps(State[] states, int[] histories, UniformRandomProvider random) {
        List<Observation> observations = IntStream.range(0, states.length)
                .mapToObj(lane -> new Observation(states[lane], histories[lane]))
                .toList();
        ActorView.Rows rows = view.encode(observations);
        float[] outputs = actor.outputs(rows.inputs(), rows.count());
        Softmax softmax = new Softmax(view);
        JointAction[] actions = new JointAction[states.length];
        Arrays.setAll(
                actions,
                lane -> view.parts().build((partial, offered) -> {
                    softmax.fill(outputs, rows.rowOf(), lane, partial, offered);
                    int place = softmax.draw(random);
                    rollout.addPart(
                            lane,
                            observations.get(lane),
                            new Rollout.Part(partial, offered, place, softmax.chance(place)));
                    return place;
                }));
        return actions;
    }

    @Override
    public void observe(Slot slot) {
        rollout.addOutcome(slot);
    }

    private void learnFromRollout(Round round) {
        if (rollout.size() > 0) {
            NetworkSettings network = settings.network();
            losses.add(update.learn(
                    rollout,
                    round,
                    network.learningRate() * network.annealed(round, FINAL_RATE_SHARE),
                    settings.entropy() * network.annealed(round, FINAL_ENTROPY_SHARE)));
            rollout = new Rollout();
            behaviour = null;
        }
    }

    @Override
    public double learn(Round round) {
        learnFromRollout(round);
        drawSeed = Seeds.derive(info.seed(), Streams.WEIGHTS, round.index()) | 1;
        double loss = Arrays.stream(losses.toArray()).average().orElse(0);
        losses.clear();
        return loss;
    }

    @Override
    public Policy greedyPolicy() {
        if (encoder != null) {
            return info.compact(likeliest(encoder, info.tabulates() ? actor.lend() : actor.freeze()));
        }

        return info.compact(new UserActor(
                (UserView) view, actor.freeze(), LearnerInfo.keepsDraws(info.problem()) ? drawSeed : UserActor.GREEDY));
    }

    @Override
    public Optional<Policy> lentPolicy() {
        return Optional.ofNullable(encoder).map(whole -> likeliest(whole, actor.lend()));
    }

    private static Policy likeliest(ObservationEncoder encoder, FrozenNetwork network) {
        return new ScorePolicy(
                encoder, new ActionScores(encoder.parts().choices(), 1, new Lagrangian(new double[0]), false), network);
    }

    @Override
    public void save(DataOutput out) throws IOException {
        actor.save(out);
        critic.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        actor.restore(in);
        critic.restore(in);
    }

    @Override
    public void close() {
        actor.close();
        critic.close();
    }

    /** Returns a snapshot of the critic, which gives values as {@code [observation][objective]}. */
    public Function<List<Observation>, double[][]> frozenCritic() {
        FrozenNetwork frozen = critic.freeze();
        return observations -> {
            ActorView.Rows rows = view.encode(observations);
            return reading.values(frozen.outputs(rows.inputs(), rows.count()), rows);
        };
    }
}
