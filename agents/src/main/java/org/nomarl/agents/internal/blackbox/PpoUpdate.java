package org.nomarl.agents.internal.blackbox;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.sampling.ArraySampler;
import org.nomarl.agents.internal.learner.Briefing;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.torch.Tensors;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.Lagrangian;
import org.nomarl.models.internal.network.ActionScores;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.play.Slot;

/** The one update of PPO (Schulman et al., 2017), on the advantage in the Lagrangian. Nothing is discounted. */
record PpoUpdate(
        Briefing briefing,
        PpoSettings settings,
        ObservationEncoder encoder,
        TrainedNetwork actor,
        TrainedNetwork critic) {
    /** By slot and objective. */
    record Estimates(double[][] advantages, double[][] returns) {}

    /** Returns the critic's mean squared error. */
    double learn(Rollout rollout, Round round, double learningRate, double entropyWeight) {
        float[] inputs = encoder.encode(rollout.observations());
        Estimates estimates =
                estimate(rollout, critic.outputs(inputs, rollout.observations().size()), round);
        Lagrangian prices = settings.objectives().prices(round.prices());
        double[] advantages = normalised(estimates.advantages(), prices);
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
                double surrogate = actor.descend(
                        batch.inputs(),
                        batch.rows(),
                        learningRate,
                        (logits, tensors) -> actorLoss(logits, tensors, batch, rollout, advantages, entropyWeight));
                double error = critic.descendAlong(
                        batch.inputs(),
                        batch.rows(),
                        learningRate,
                        (outputs, slopes) -> addCriticLoss(outputs, batch, estimates.returns(), prices, slopes));
                loss += Double.isFinite(surrogate) ? error : surrogate;
            }
        }
        return loss / settings.epochs() / parts;
    }

    /** Generalised advantage estimation: A = r + V(s′) − V(s) + λ_gae·A′, and the critic's target is A + V(s). Between
     * the steps of one action, r is 0 and λ_gae is 1. */
    Estimates estimate(Rollout rollout, float[] outputs, Round round) {
        int objectives = settings.objectives().count(briefing.problem());
        double[] values = new double[outputs.length];
        Arrays.setAll(values, at -> ActionScores.meaning(at % objectives, outputs[at], Objectives.scale(briefing)));
        double[] grading = grading(rollout, round);
        double[][] advantages = new double[rollout.size()][];
        double[][] returns = new double[rollout.size()][];
        for (int at = rollout.size() - 1; at >= 0; at--) {
            Slot slot = rollout.slot(at);
            int next = rollout.next(at);
            returns[at] = slot == null
                    ? new double[objectives]
                    : settings.objectives().earned(briefing.problem(), slot, round.prices(), grading);
            advantages[at] = new double[objectives];
            for (int objective = 0; objective < objectives; objective++) {
                returns[at][objective] += next < 0
                        ? 0
                        : values[rollout.row(next) * objectives + objective]
                                + (slot == null ? 1 : settings.gae()) * advantages[next][objective];
                advantages[at][objective] = returns[at][objective] - values[rollout.row(at) * objectives + objective];
            }
        }
        return new Estimates(advantages, returns);
    }

    /** With {@code regrade}, a policy that has given a user up gets the slope again, to find its way back. */
    private double[] grading(Rollout rollout, Round round) {
        double[] grading = settings.objectives().grading(round);
        double[] bounds = briefing.problem().limitBounds();
        if (settings.regrade() && settings.objectives().gradedUntil() > 0) {
            Arrays.setAll(
                    grading,
                    limit -> rollout.meanCost(limit)
                                    > (bounds[limit]
                                                    + 1
                                                            / briefing.problem()
                                                                    .limits()
                                                                    .get(limit)
                                                                    .valuePerCost())
                                            / 2
                            ? 1
                            : grading[limit]);
        }
        return grading;
    }

    private static double[] normalised(double[][] advantages, Lagrangian prices) {
        double[] combined = new double[advantages.length];
        Arrays.setAll(
                combined,
                at -> prices.of(advantages[at][0], Arrays.copyOfRange(advantages[at], 1, advantages[at].length)));
        double mean = StatUtils.mean(combined);
        double spread = Math.sqrt(StatUtils.populationVariance(combined, mean)) + Double.MIN_NORMAL;
        Arrays.setAll(combined, at -> (combined[at] - mean) / spread);
        return combined;
    }

    /** L = −mean[ min(ρ·A, clip(ρ, 1 − ε, 1 + ε)·A) ] − c·entropy, where ρ = π(a | s) / π_old(a | s). */
    NDArray actorLoss(
            NDArray logits,
            Tensors tensors,
            Minibatch batch,
            Rollout rollout,
            double[] advantages,
            double entropyWeight) {
        int outputs = 1 + encoder.parts().choices();
        NDArray logProbabilities =
                logits.add(mask(tensors, batch, rollout, outputs)).logSoftmax(1);
        NDArray ratio = logProbabilities
                .take(tensors.indices(batch.places(outputs, at -> 1 + rollout.choice(at))))
                .exp()
                .div(tensors.of(batch.perSlot(rollout::probability)));
        NDArray advantage = tensors.of(batch.perSlot(at -> advantages[at]));
        NDArray surrogate = ratio.mul(advantage)
                .minimum(ratio.clip(1 - settings.clip(), 1 + settings.clip()).mul(advantage))
                .mean();
        NDArray negativeEntropy =
                logProbabilities.exp().mul(logProbabilities).sum(new int[] {1}).dot(tensors.of(batch.rowShares()));
        return negativeEntropy.mul(tensors.scalar(entropyWeight)).sub(surrogate);
    }

    /** Rules out the choices that are not on offer, and the first output, which is shared by all and no choice of its own. */
    private NDArray mask(Tensors tensors, Minibatch batch, Rollout rollout, int outputs) {
        int rows = briefing.isStepwise() ? batch.rows() : 1;
        float[] mask = new float[rows * outputs];
        Arrays.fill(mask, -1e4f);
        BitSet filled = new BitSet();
        for (int at = 0; at < batch.slots().length; at++) {
            int row = batch.rowOfSlot()[at];
            if (row < rows && !filled.get(row)) {
                filled.set(row);
                for (int choice : encoder.parts()
                        .offered(rollout.observations()
                                .get(rollout.row(batch.slots()[at]))
                                .draft())) {
                    mask[row * outputs + 1 + choice] = 0;
                }
            }
        }
        return tensors.of(mask).reshape(rows, outputs);
    }

    /** L = ½·w·(V(s) − target)², whose slope by V is w·(V − target). Returns the mean squared error. */
    private double addCriticLoss(
            float[] outputs, Minibatch batch, double[][] returns, Lagrangian prices, float[] slopes) {
        double scale = Objectives.scale(briefing);
        double[] weights = new double[returns[0].length];
        Arrays.setAll(weights, objective -> Objectives.weight(objective, scale, prices) / batch.slots().length);
        double squaredError = 0;
        for (int at = 0; at < batch.slots().length; at++) {
            double[] targets = returns[batch.slots()[at]];
            for (int objective = 0; objective < targets.length; objective++) {
                int place = batch.rowOfSlot()[at] * targets.length + objective;
                double error = ActionScores.meaning(objective, outputs[place], scale)
                        - Objectives.bounded(objective, targets[objective]);
                slopes[place] += (float) (weights[objective] * error);
                squaredError += error * error;
            }
        }
        return squaredError / batch.slots().length;
    }
}
