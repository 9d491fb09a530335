package org.nomarl.agents.internal.deep;

import com.carrotsearch.hppc.DoubleArrayList;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.BuiltInAgent;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.experience.Briefing;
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

/** PPO-Lagrangian: plays a batch of episodes with its stochastic policy, learns from them, and throws them away. */
final class Ppo implements BuiltInAgent {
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

    Ppo(Briefing briefing, PpoSettings settings, Architecture architecture) {
        this.briefing = briefing;
        this.settings = settings;
        Problem problem = briefing.problem();
        encoder = ObservationEncoder.literal(
                problem, briefing.history(), briefing.scales().knots(problem));
        scores = new ActionScores(briefing.actions(), 1, new Lagrangian(new double[0]));
        Behaviour.checkOutputs(scores.outputCount(), settings.batchSize() / settings.minibatches());
        UniformRandomProvider random = Seeds.stream(briefing.seed(), Streams.WEIGHTS);
        actor = new TrainedNetwork(architecture, encoder.size(), scores.outputCount(), random, settings.outputScale());
        critic = new TrainedNetwork(architecture, encoder.size(), 1 + problem.limitCount(), random);
        update = new PpoUpdate(briefing, settings, encoder, actor, critic);
        rollout = new Rollout();
        behaviour = behaviour();
    }

    private Behaviour behaviour() {
        return new Behaviour(
                briefing,
                actor,
                encoder,
                (outputs, offset, logits) -> System.arraycopy(outputs, offset + 1, logits, 0, logits.length));
    }

    @Override
    public int parallelEpisodes() {
        return settings.batchSize() / briefing.problem().slots();
    }

    @Override
    public int act(State state, int history, Round round) {
        return act(new State[] {state}, new int[] {history}, round)[0];
    }

    @Override
    public int[] act(State[] states, int[] histories, Round round) {
        // Waves of episodes are sized evenly, so one can fall a little short of a batch.
        if (states[0].slotsLeft() == briefing.problem().slots()
                && 2 * (rollout.size() - settings.batchSize()) + states.length * states[0].slotsLeft() >= 0) {
            learnFromRollout(round);
        }
        float[][] weights = behaviour.weights(states, histories);
        int[] actions = new int[states.length];
        for (int lane = 0; lane < actions.length; lane++) {
            int choice = Behaviour.draw(weights[lane], round.random());
            rollout.addChoice(choice, Behaviour.probability(weights[lane], choice), actions.length);
            actions[lane] = briefing.actions()[choice];
        }
        return actions;
    }

    @Override
    public void observe(Transition transition) {
        rollout.addOutcome(transition);
    }

    private void learnFromRollout(Round round) {
        if (rollout.size() > 0) {
            double left = 1 - round.progress();
            losses.add(update.learn(
                    rollout,
                    round,
                    settings.learningRate() * (FINAL_RATE_SHARE + (1 - FINAL_RATE_SHARE) * left),
                    settings.entropy() * (FINAL_ENTROPY_SHARE + (1 - FINAL_ENTROPY_SHARE) * left)));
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
        return briefing.compact(new ScorePolicy(briefing.problem(), encoder, actor.freeze(), scores));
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
}
