package org.nomarl.agents.internal.deep;

import com.carrotsearch.hppc.DoubleArrayList;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.BuiltInAgent;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.torch.TorchNetwork;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.network.ActionScores;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.network.ScorePolicy;

/** DQN as a black box: plays by its Q-network with some exploration, and learns from a replay buffer as it goes. */
final class Dqn implements BuiltInAgent {
    private static final int STEPS_PER_WAVE = 2048;
    private static final double FINAL_RATE_SHARE = 0.05;
    private static final double FINAL_TEMPERATURE_SHARE = 0.3;

    private final Briefing briefing;
    private final DqnSettings settings;
    private final ObservationEncoder encoder;
    private final TrainedNetwork network;
    private final TorchNetwork target;
    private final TransitionBuffer buffer;
    private final DoubleArrayList losses = new DoubleArrayList();
    private ActionScores scores;
    private @Nullable Behaviour behaviour;
    private long stepsThisRound;
    private long stepsLearned;

    Dqn(Briefing briefing, DqnSettings settings, Architecture architecture) {
        this.briefing = briefing;
        this.settings = settings;
        Problem problem = briefing.problem();
        encoder = ObservationEncoder.literal(
                problem, briefing.history(), briefing.scales().knots(problem));
        scores = scores(new Lagrangian(new double[problem.limitCount()]));
        Behaviour.checkOutputs(scores.outputCount(), settings.batchSize());
        network = new TrainedNetwork(
                architecture,
                encoder.size(),
                scores.outputCount(),
                Seeds.stream(briefing.seed(), Streams.WEIGHTS),
                NetworkShape.BLACK_BOX_OUTPUT_SCALE);
        target = network.twin();
        buffer = new TransitionBuffer(problem, settings.replaySize());
    }

    private ActionScores scores(Lagrangian prices) {
        return new ActionScores(briefing.actions(), ValueLoss.scale(briefing), prices);
    }

    @Override
    public int parallelEpisodes() {
        return STEPS_PER_WAVE / briefing.problem().slots();
    }

    @Override
    public void beginRound(Round round) {
        scores = scores(round.lagrangian());
        behaviour = null;
        stepsThisRound = 0;
        stepsLearned = 0;
        losses.clear();
    }

    @Override
    public int act(State state, int history, Round round) {
        return act(new State[] {state}, new int[] {history}, round)[0];
    }

    @Override
    public int[] act(State[] states, int[] histories, Round round) {
        if (states[0].slotsLeft() == briefing.problem().slots()
                && 2 * (stepsThisRound - stepsLearned) >= STEPS_PER_WAVE) {
            catchUp(round, settings.updates() > 0 ? losses.size() : stepsThisRound / DqnSettings.STEPS_PER_UPDATE);
        }
        if (behaviour == null) {
            behaviour = behaviour(round);
        }
        float[][] weights = behaviour.weights(states, histories);
        int[] actions = new int[states.length];
        Arrays.setAll(
                actions,
                lane -> settings.exploration().strays(round)
                        ? round.random().nextInt(briefing.actions().length)
                        : Behaviour.draw(weights[lane], round.random()));
        return actions;
    }

    private Behaviour behaviour(Round round) {
        double temperature = briefing.scales().rewardUnit()
                * (1e-6 + settings.temperature() * (1 - (1 - FINAL_TEMPERATURE_SHARE) * round.progress()));
        return new Behaviour(briefing, network, encoder, (outputs, offset, logits) -> {
            for (int choice = 0; choice < logits.length; choice++) {
                logits[choice] =
                        (float) (scores.value(outputs, offset, choice, Double.NEGATIVE_INFINITY) / temperature);
            }
        });
    }

    @Override
    public void observe(Transition transition) {
        buffer.add(transition);
        stepsThisRound++;
    }

    /** Learns until the round has had this many updates. */
    private void catchUp(Round round, long updates) {
        DqnUpdate update = new DqnUpdate(briefing, settings, encoder, scores, network, target);
        double learningRate = settings.learningRate() * (1 - (1 - FINAL_RATE_SHARE) * round.progress());
        while (losses.size() < updates && buffer.size() > 0) {
            // Each round starts with a copy, so the target network needs no saving.
            if (losses.size() % settings.targetInterval() == 0) {
                network.copyTo(target);
            }
            losses.add(update.learn(buffer.draw(settings.batchSize(), round.random()), round, learningRate));
            behaviour = null;
        }
        stepsLearned = stepsThisRound;
    }

    @Override
    public double learn(Round round) {
        catchUp(
                round,
                Math.max(
                        1,
                        settings.updates() > 0
                                ? settings.updates() / briefing.rounds()
                                : stepsThisRound / DqnSettings.STEPS_PER_UPDATE));
        return Arrays.stream(losses.toArray()).average().orElse(0);
    }

    @Override
    public Policy greedyPolicy() {
        return briefing.compact(new ScorePolicy(briefing.problem(), encoder, network.freeze(), scores));
    }

    @Override
    public void save(DataOutput out) throws IOException {
        network.save(out);
        buffer.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        network.restore(in);
        buffer.restore(in);
    }

    @Override
    public void close() {
        network.close();
        target.close();
    }
}
