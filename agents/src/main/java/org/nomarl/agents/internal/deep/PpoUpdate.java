package org.nomarl.agents.internal.deep;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.sampling.ArraySampler;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.GradedCost;
import org.nomarl.agents.internal.torch.Tensors;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.Lagrangian;
import org.nomarl.models.internal.network.ObservationEncoder;

/**
 * The update of PPO (Schulman et al., 2017) on the Lagrangian advantage. The critic values reward and costs apart, the
 * latter as probabilities, so it stays right while the multipliers move.
 */
record PpoUpdate(
        Briefing briefing,
        PpoSettings settings,
        ObservationEncoder encoder,
        TrainedNetwork actor,
        TrainedNetwork critic) {
    /** By signal, the reward first and then each cost, and by slot. */
    private record Estimates(double[][] advantages, double[][] returns) {}

    /** Returns the critic's mean loss. */
    double learn(Rollout rollout, Round round, double learningRate, double entropyWeight) {
        float[] inputs = encoder.encode(rollout.observations());
        Estimates estimates = estimate(
                rollout,
                critic.outputs(inputs, rollout.observations().size()),
                settings.graded().strength(round));
        double[] advantages = normalisedLagrangian(estimates.advantages(), round.lagrangian());
        int[] order = IntStream.range(0, rollout.size()).toArray();
        int parts = Math.min(order.length, settings.minibatches());
        double loss = 0;
        for (int epoch = 0; epoch < settings.epochs(); epoch++) {
            ArraySampler.shuffle(round.random(), order);
            for (int part = 0; part < parts; part++) {
                Minibatch batch = Minibatch.of(
                        rollout,
                        Arrays.copyOfRange(order, order.length * part / parts, order.length * (part + 1) / parts),
                        inputs,
                        encoder.size());
                float surrogate = actor.descend(
                        batch.inputs(),
                        batch.rows(),
                        learningRate,
                        (logits, tensors) -> actorLoss(logits, tensors, batch, rollout, advantages, entropyWeight));
                float error = critic.descend(
                        batch.inputs(),
                        batch.rows(),
                        learningRate,
                        (values, tensors) -> criticLoss(values, tensors, batch, estimates.returns(), round));
                loss += Float.isFinite(surrogate) ? error : surrogate;
            }
        }
        return loss / settings.epochs() / parts;
    }

    /** Generalised advantage estimation, without discounting. */
    private Estimates estimate(Rollout rollout, float[] outputs, double grading) {
        int signals = 1 + briefing.problem().limitCount();
        double[][] advantages = new double[signals][rollout.size()];
        double[][] returns = new double[signals][rollout.size()];
        for (int signal = 0; signal < signals; signal++) {
            // A policy that has given a user up needs the slope again, to find its way back.
            double strength = signal > 0
                            && settings.graded().until() > 0
                            && rollout.outage(signal - 1)
                                    > (1
                                                    + briefing.problem()
                                                            .reliableUser(signal - 1)
                                                            .maxOutage())
                                            / 2
                    ? 1
                    : grading;
            double[] values = new double[rollout.observations().size()];
            for (int row = 0; row < values.length; row++) {
                values[row] = signal == 0
                        ? ValueLoss.scale(briefing) * outputs[row * signals]
                        : 1 / (1 + Math.exp(-outputs[row * signals + signal]));
            }
            for (int slot = rollout.size() - 1; slot >= 0; slot--) {
                Transition transition = rollout.transition(slot);
                double earned = signal == 0
                        ? transition.reward()
                        : GradedCost.of(briefing.problem(), transition, signal - 1, strength);
                int next = rollout.next(slot);
                returns[signal][slot] = earned
                        + (transition.terminated()
                                ? 0
                                : values[rollout.row(next)] + settings.gae() * advantages[signal][next]);
                advantages[signal][slot] = returns[signal][slot] - values[rollout.row(slot)];
            }
        }
        return new Estimates(advantages, returns);
    }

    private static double[] normalisedLagrangian(double[][] advantages, Lagrangian lagrangian) {
        double[] combined = new double[advantages[0].length];
        double[] costs = new double[advantages.length - 1];
        for (int slot = 0; slot < combined.length; slot++) {
            for (int limit = 0; limit < costs.length; limit++) {
                costs[limit] = advantages[1 + limit][slot];
            }
            combined[slot] = lagrangian.of(advantages[0][slot], costs);
        }
        double mean = StatUtils.mean(combined);
        double spread = Math.sqrt(StatUtils.populationVariance(combined, mean)) + Double.MIN_NORMAL;
        Arrays.setAll(combined, slot -> (combined[slot] - mean) / spread);
        return combined;
    }

    private NDArray actorLoss(
            NDArray logits,
            Tensors tensors,
            Minibatch batch,
            Rollout rollout,
            double[] advantages,
            double entropyWeight) {
        // The first output is shared by all actions, and no action of its own.
        float[] mask = new float[1 + briefing.actions().length];
        mask[0] = -1e4f;
        NDArray logProbabilities = logits.add(tensors.of(mask)).logSoftmax(1);
        NDArray ratio = logProbabilities
                .take(tensors.indices(batch.places(mask.length, slot -> 1 + rollout.choice(slot))))
                .exp()
                .div(tensors.of(batch.perSlot(rollout::probability)));
        NDArray advantage = tensors.of(batch.perSlot(slot -> advantages[slot]));
        NDArray surrogate = ratio.mul(advantage)
                .minimum(ratio.clip(1 - settings.clip(), 1 + settings.clip()).mul(advantage))
                .mean();
        NDArray negativeEntropy =
                logProbabilities.exp().mul(logProbabilities).sum(new int[] {1}).dot(tensors.of(batch.rowShares()));
        return negativeEntropy.mul(tensors.scalar(entropyWeight)).sub(surrogate);
    }

    private NDArray criticLoss(NDArray values, Tensors tensors, Minibatch batch, double[][] returns, Round round) {
        return ValueLoss.of(
                briefing,
                round,
                tensors,
                signal -> values.take(tensors.indices(batch.places(returns.length, slot -> signal))),
                signal -> batch.perSlot(slot -> returns[signal][slot]));
    }
}
