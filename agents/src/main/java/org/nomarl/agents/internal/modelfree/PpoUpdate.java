package org.nomarl.agents.internal.modelfree;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.sampling.ArraySampler;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.Lagrangian;
import org.nomarl.models.internal.network.ActorView;
import org.nomarl.models.internal.network.Softmax;

/** The clipped update of PPO (Schulman et al., 2017), on the undiscounted advantage of the Lagrangian. */
record PpoUpdate(
        LearnerInfo info,
        PpoSettings settings,
        ActorView view,
        Critic reading,
        TrainedNetwork actor,
        TrainedNetwork critic) {
    /** Advantages and critic targets, both as {@code [slot][objective]}. */
    record Estimates(double[][] advantages, double[][] returns) {}

    /** Returns the critic's mean squared error. */
    double learn(Rollout rollout, Round round, double learningRate, double entropyWeight) {
        ActorView.Rows rows = view.encode(rollout.observations());
        Estimates estimates =
                estimate(rollout, reading.values(critic.outputs(rows.inputs(), rows.count()), rows), round);
        Lagrangian prices = settings.objectives().prices(round.prices());
        double[] advantages = normalised(estimates.advantages(), prices);
        int[] order = IntStream.range(0, rollout.size()).toArray();
        int parts = Math.min(rollout.size(), settings.minibatches());
        double loss = 0;
        for (int epoch = 0; epoch < settings.epochs(); epoch++) {
            if (settings.groupsObservations()) {
                order = rollout.shuffledByObservation(round.random());
            } else {
                ArraySampler.shuffle(round.random(), order);
            }
            for (int part = 0; part < parts; part++) {
                Minibatch batch = Minibatch.of(
                        rollout,
                        Arrays.copyOfRange(order, order.length * part / parts, order.length * (part + 1) / parts),
                        view,
                        rows);
                double surrogate = actor.descendAlong(
                        batch.rows().inputs(),
                        batch.rows().count(),
                        learningRate,
                        (outputs, slopes) -> addActorLoss(outputs, batch, rollout, advantages, entropyWeight, slopes));
                double error = critic.descendAlong(
                        batch.rows().inputs(),
                        batch.rows().count(),
                        learningRate,
                        (outputs, slopes) -> addCriticLoss(outputs, batch, estimates.returns(), prices, slopes));
                loss += Double.isFinite(surrogate) ? error : surrogate;
            }
        }
        return loss / settings.epochs() / parts;
    }

    /** GAE (Schulman et al., 2016): A = r + V(s′) − V(s) + λ_gae·A′. The critic's target is A + V(s). */
    Estimates estimate(Rollout rollout, double[][] values, Round round) {
        double[] grading = grading(rollout, round);
        double[][] advantages = new double[rollout.size()][reading.objectives()];
        double[][] returns = new double[rollout.size()][];
        for (int at = rollout.size() - 1; at >= 0; at--) {
            int next = rollout.next(at);
            returns[at] = settings.objectives().earned(info.problem(), rollout.slot(at), round.prices(), grading);
            for (int objective = 0; objective < reading.objectives(); objective++) {
                returns[at][objective] += next < 0
                        ? 0
                        : values[rollout.observation(next)][objective] + settings.gae() * advantages[next][objective];
                advantages[at][objective] = returns[at][objective] - values[rollout.observation(at)][objective];
            }
        }
        return new Estimates(advantages, returns);
    }

    /** With {@code regrade}, grades a cost again if the batch has abandoned its limit, so the policy can recover. */
    private double[] grading(Rollout rollout, Round round) {
        double[] grading = settings.objectives().grading(round);
        double[] bounds = info.problem().limitBounds();
        if (settings.regrade() && settings.objectives().gradedUntil() > 0) {
            double[] costs = rollout.meanCosts();
            Arrays.setAll(
                    grading,
                    limit -> costs[limit]
                                    > (bounds[limit]
                                                    + 1
                                                            / info.problem()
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

    /**
     * Adds the gradient of L = −mean[min(ρ·A, clip(ρ, 1 − ε, 1 + ε)·A) + c·H], with ρ = π(a | s) / π_old(a | s) and
     * entropy H. Each part of an action has its own term, with the slot's A. Unclipped, ∂(ρ·A)/∂ln π(a | s) = ρ·A.
     */
    double addActorLoss(
            float[] outputs,
            Minibatch batch,
            Rollout rollout,
            double[] advantages,
            double entropyWeight,
            float[] slopes) {
        int[] slots = batch.slots();
        Softmax softmax = new Softmax(view);
        double loss = 0;
        for (int first = 0, end; first < slots.length; first = end) {
            List<Rollout.Part> parts = rollout.parts(slots[first]);
            // When actions are chosen whole, slots with the same observation share one softmax.
            end = first + 1;
            while (!info.isStepwise()
                    && end < slots.length
                    && rollout.observation(slots[end]) == rollout.observation(slots[first])) {
                end++;
            }
            for (int step = 0; step < parts.size(); step++) {
                softmax.fill(
                        outputs,
                        batch.rows().rowOf(),
                        first,
                        parts.get(step).partial(),
                        parts.get(step).offered());
                double pull = 0;
                for (int at = first; at < end; at++) {
                    Rollout.Part part = at == first
                            ? parts.get(step)
                            : rollout.parts(slots[at]).get(step);
                    double ratio = softmax.chance(part.place()) / part.probability();
                    double gain = ratio * advantages[slots[at]];
                    double clipped =
                            Math.max(1 - settings.clip(), Math.min(1 + settings.clip(), ratio)) * advantages[slots[at]];
                    loss -= Math.min(gain, clipped);
                    double slope = gain <= clipped ? gain / slots.length : 0;
                    softmax.addGradient(part.place(), -slope, slopes);
                    pull += slope;
                }
                double entropy = softmax.entropy();
                loss -= entropyWeight * entropy * (end - first);
                double bonus = entropyWeight * (end - first) / slots.length;
                for (int place = 0; place < softmax.count(); place++) {
                    softmax.addGradient(
                            place,
                            softmax.chance(place) * (pull + bonus * (softmax.logProbability(place) + entropy)),
                            slopes);
                }
            }
        }
        return loss / slots.length;
    }

    /** Adds the gradient w·(V − target) of L = ½·w·(V(s) − target)², and returns the mean squared error. */
    private double addCriticLoss(
            float[] outputs, Minibatch batch, double[][] returns, Lagrangian prices, float[] slopes) {
        double scale = Objectives.scale(info);
        double[] weights = new double[returns[0].length];
        Arrays.setAll(weights, objective -> Objectives.weight(objective, scale, prices) / batch.slots().length);
        double squaredError = 0;
        for (int at = 0; at < batch.slots().length; at++) {
            double[] targets = returns[batch.slots()[at]];
            for (int objective = 0; objective < targets.length; objective++) {
                double error = reading.value(outputs, batch.rows().rowOf(), at, objective)
                        - Objectives.bounded(objective, targets[objective]);
                reading.addGradient(slopes, batch.rows().rowOf(), at, objective, weights[objective] * error);
                squaredError += error * error;
            }
        }
        return squaredError / batch.slots().length;
    }
}
