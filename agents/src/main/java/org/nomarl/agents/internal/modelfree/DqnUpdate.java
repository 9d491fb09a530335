package org.nomarl.agents.internal.modelfree;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.models.internal.network.DistinctObservations;
import org.nomarl.models.internal.network.Observation;

/**
 * The update of DQN (Mnih et al., 2015), double DQN (van Hasselt et al., 2016) and conservative Q-learning (Kumar et
 * al., 2020). Model-free and model-based learners differ only in their samples and their {@link QFunction}.
 */
public final class DqnUpdate implements AutoCloseable {
    /**
     * The update's own settings.
     *
     * @param huber whether to use the Huber loss, which clips the error at one packet
     * @param preciseValue the size of value at which an error's weight is halved; infinite for equal weights
     * @param conservatism CQL's α; 0 for DQN
     */
    public record Rule(boolean doubleQ, int targetInterval, boolean huber, double preciseValue, double conservatism) {}

    /**
     * One step to learn from: s, a, r by objective, and s′.
     *
     * @param otherwise if present, a baseline next state: the action's value is learned as the gain over that state
     * @param logged if present, CQL's penalty applies in s, with this as the log's action
     */
    public record Sample<A>(
            Observation from,
            A action,
            double[] earned,
            Observation next,
            @Nullable Observation otherwise,
            @Nullable A logged) {

        public Sample<A> withLogged(A ofLog) {
            return new Sample<>(from, action, earned, next, otherwise, ofLog);
        }
    }

    private final Rule rule;
    private final TrainedNetwork online;
    private final TrainedNetwork target;
    private double scale;
    private long updates;

    /** Takes ownership of the network, in which one unit of output stands for {@code scale} packets. */
    public DqnUpdate(Rule rule, TrainedNetwork online, double scale) {
        this.rule = rule;
        this.online = online;
        this.scale = scale;
        target = online.twin();
    }

    /** Takes one gradient step, and returns the mean squared error before it. */
    public <A> double learn(QFunction<A> q, List<Sample<A>> batch, double learningRate) {
        if (updates++ % rule.targetInterval() == 0) {
            target.copyFrom(online);
        }
        double[][] targets = targets(q, batch);
        DistinctObservations observations = new DistinctObservations(batch.size());
        int[] rows = batch.stream()
                .mapToInt(sample -> observations.add(sample.from()))
                .toArray();
        return online.descendAlong(
                q.encoder().encode(observations.list()),
                observations.list().size(),
                learningRate,
                (outputs, slopes) -> {
                    List<QFunction.Row<A>> values = rowsOf(q, observations.list(), outputs);
                    double squaredError = 0;
                    for (int at = 0; at < rows.length; at++) {
                        squaredError +=
                                addLoss(q, values.get(rows[at]), batch.get(at).action(), targets[at], slopes);
                        A logged = batch.get(at).logged();
                        if (logged != null) {
                            addConservativePenalty(values.get(rows[at]), logged, slopes);
                        }
                    }
                    return squaredError / rows.length;
                });
    }

    /**
     * Returns the targets y = r + V(s′) as {@code [sample][objective]}, where V is 0 after the deadline. If a sample
     * has a baseline next state, that state's V is subtracted.
     */
    private <A> double[][] targets(QFunction<A> q, List<Sample<A>> batch) {
        DistinctObservations nexts = new DistinctObservations(batch.size());
        int[] rows = new int[2 * batch.size()];
        for (int at = 0; at < rows.length; at++) {
            Observation next =
                    at % 2 == 0 ? batch.get(at / 2).next() : batch.get(at / 2).otherwise();
            rows[at] = next == null || next.state().slotsLeft() == 0 ? -1 : nexts.add(next);
        }
        double[][] ahead = valuesOf(q, nexts.list(), batch.get(0).earned().length);
        double[][] targets = new double[batch.size()][];
        for (int at = 0; at < targets.length; at++) {
            targets[at] = batch.get(at).earned().clone();
            for (int objective = 0; objective < targets[at].length; objective++) {
                targets[at][objective] += (rows[2 * at] < 0 ? 0 : ahead[objective][rows[2 * at]])
                        - (rows[2 * at + 1] < 0 ? 0 : ahead[objective][rows[2 * at + 1]]);
            }
        }
        return targets;
    }

    /** V(s′) = Q_target(s′, a*), where a* = argmax Q_target(s′, a) or, in double DQN, argmax Q_online(s′, a). */
    private <A> double[][] valuesOf(QFunction<A> q, List<Observation> nexts, int objectives) {
        double[][] values = new double[objectives][nexts.size()];
        if (nexts.isEmpty()) {
            return values;
        }
        float[] inputs = q.encoder().encode(nexts);
        List<QFunction.Row<A>> valuing = rowsOf(q, nexts, target.outputs(inputs, nexts.size()));
        List<QFunction.Row<A>> choosing = rule.doubleQ() && rule.targetInterval() > 1
                ? rowsOf(q, nexts, online.outputs(inputs, nexts.size()))
                : valuing;
        for (int row = 0; row < nexts.size(); row++) {
            A best = choosing.get(row).best();
            for (int objective = 0; objective < objectives; objective++) {
                values[objective][row] = valuing.get(row).ahead(best, objective);
            }
        }
        return values;
    }

    /** Adds the gradient w·(Q − y) of the loss ½·w·(Q(s, a) − y)², and returns the squared error. */
    private <A> double addLoss(QFunction<A> q, QFunction.Row<A> values, A action, double[] targets, float[] slopes) {
        double squaredError = 0;
        for (int objective = 0; objective < targets.length; objective++) {
            double error = values.value(action, objective) - Objectives.bounded(objective, targets[objective]);
            // Large values, near a sure outage, would dominate the loss. The weight ignores y, so it adds no bias.
            double weight = q.weight(objective) / (1 + values.size(action) / rule.preciseValue());
            values.addGradient(
                    action, objective, weight * (rule.huber() ? Math.max(-1, Math.min(1, error)) : error), slopes);
            squaredError += error * error;
        }
        return squaredError;
    }

    /** Adds the gradient of CQL's penalty α·[log Σ exp Q(s, b) − Q(s, a_logged)]: α·(softmax − one-hot). */
    private <A> void addConservativePenalty(QFunction.Row<A> values, A logged, float[] slopes) {
        List<A> offered = values.offered();
        double highest = values.value(values.best(), 0);
        double[] shares = new double[offered.size()];
        Arrays.setAll(shares, at -> Math.exp(values.value(offered.get(at), 0) - highest));
        double total = StatUtils.sum(shares);
        for (int at = 0; at < shares.length; at++) {
            values.addGradient(offered.get(at), 0, rule.conservatism() * shares[at] / total, slopes);
        }
        values.addGradient(logged, 0, -rule.conservatism(), slopes);
    }

    private static <A> List<QFunction.Row<A>> rowsOf(QFunction<A> q, List<Observation> observations, float[] outputs) {
        List<QFunction.Row<A>> rows = new ArrayList<>(observations.size());
        for (Observation observation : observations) {
            rows.add(q.row(observation, outputs, rows.size()));
        }
        return rows;
    }

    /** Returns the online network, after rescaling both networks' last layers to the output unit of {@code q}. */
    public TrainedNetwork networkFor(QFunction<?> q) {
        if (q.scale() != scale) {
            online.scaleOutputs((float) (scale / q.scale()));
            target.scaleOutputs((float) (scale / q.scale()));
            scale = q.scale();
        }
        return online;
    }

    public void save(DataOutput out) throws IOException {
        out.writeLong(updates);
        out.writeDouble(scale);
        target.saveWeights(out);
        online.save(out);
    }

    public void restore(DataInput in) throws IOException {
        updates = in.readLong();
        scale = in.readDouble();
        target.restoreWeights(in);
        online.restore(in);
    }

    @Override
    public void close() {
        online.close();
        target.close();
    }
}
