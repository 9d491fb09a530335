package org.nomarl.agents.internal.blackbox;

import com.carrotsearch.hppc.DoubleArrayList;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.learner.Briefing;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.network.ActionScores;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.network.ScorePolicy;
import org.nomarl.models.internal.play.Slot;

/** PPO-Lagrangian: plays a batch of episodes with its stochastic policy, feeds them to {@link PpoUpdate}, and throws them
 * away. With shared experience, the run adds episodes that are drawn from the counted law. */
public final class Ppo implements Learner {
    private static final double FINAL_RATE_SHARE = 0.1;
    private static final double FINAL_ENTROPY_SHARE = 0.02;

    private final Briefing briefing;
    private final PpoSettings settings;
    private final ObservationEncoder encoder;
    private final ActionScores scores;
    private final TrainedNetwork actor;
    private final TrainedNetwork critic;
    private final PpoUpdate update;
    private final DoubleArrayList losses = new DoubleArrayList();
    private Rollout rollout;
    private Behaviour behaviour;

    public Ppo(Briefing briefing, PpoSettings settings) {
        this.briefing = briefing;
        this.settings = settings;
        Architecture architecture = settings.network().architecture(briefing, 2, 64);
        encoder = settings.network().encoder(briefing, ObservationEncoder.Inputs.SLACK, true);
        scores = new ActionScores(encoder.parts().choices(), 1, new Lagrangian(new double[0]), false);
        Behaviour.checkOutputs(scores.outputCount(), settings.batchSize() / settings.minibatches());
        UniformRandomProvider random = Seeds.stream(briefing.seed(), Streams.WEIGHTS);
        actor = new TrainedNetwork(architecture, encoder.size(), scores.outputCount(), random, settings.outputScale());
        critic = new TrainedNetwork(
                architecture, encoder.size(), settings.objectives().count(briefing.problem()), random, 0);
        update = new PpoUpdate(briefing, settings, encoder, actor, critic);
        rollout = new Rollout();
        behaviour = behaviour();
    }

    private Behaviour behaviour() {
        return new Behaviour(briefing, actor, encoder, (outputs, offset, choice) -> outputs[offset + 1 + choice]);
    }

    @Override
    public int parallelEpisodes() {
        return settings.batchSize() / briefing.problem().slots();
    }

    @Override
    public void beginRound(Round round) {}

    @Override
    public JointAction[] act(State[] states, int[] histories, Round round) {
        // Waves of episodes are sized evenly, so one can fall a little short of a batch.
        if (states[0].slotsLeft() == briefing.problem().slots()
                && 2 * (rollout.slots() - settings.batchSize()) + states.length * states[0].slotsLeft() >= 0) {
            learnFromRollout(round);
        }
        rollout.beginSlot(states);
        return behaviour.draw(states, histories, round.random(), rollout::addChoice);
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
            behaviour = behaviour();
        }
    }

    @Override
    public double learn(Round round) {
        learnFromRollout(round);
        double loss = Arrays.stream(losses.toArray()).average().orElse(0);
        losses.clear();
        return loss;
    }

    @Override
    public Policy greedyPolicy() {
        return briefing.compact(new ScorePolicy(encoder, scores, actor.freeze()));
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

/** A snapshot of the critic: for each observation, what it expects of each objective. */
public Function<List<Observation>, double[][]> frozenCritic() {
FrozenNetwork frozen = critic.freeze();
int objectives = settings.objectives().count(briefing.problem());
return observations -> { float[] outputs = frozen.outputs(encoder.encode(observations), observations.size());
return IntStream.range(0, observations.size()).mapToObj(row -> IntStream.range(0, objectives).mapToDouble(objective -> ActionScores.meaning(objective, outputs[row * objectives + objective], Objectives.scale(briefing))).toArray()).toArray(double[][]::new); };
}
}
