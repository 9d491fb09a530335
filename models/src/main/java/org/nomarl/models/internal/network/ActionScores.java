package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.stream.IntStream;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.internal.documents.Binary;

/**
 * Interprets a network's outputs for the choices of some {@link Parts}, laid out as
 * {@code [block * (1 + choices) + 1 + choice]}. Block 0 holds the reward-to-go or an actor's logits, and each further
 * block the logit of one limit's cost-to-go. A block's first output is the state's value.
 *
 * @param scale the reward that one unit of output stands for
 * @param prices one multiplier for each block of costs
 * @param duelling whether the state's value is added to each choice's output
 */
public record ActionScores(int choices, double scale, Lagrangian prices, boolean duelling) {
    private static final double LOGIT_REACH = 16;
    private static final double STEPS_PER_LOGIT = 16;

    /** The least cost in each interval of logits, for {@link #ceiling}. The first interval is open below. */
    private static final double[] LEAST_COSTS = IntStream.range(0, (int) (2 * LOGIT_REACH * STEPS_PER_LOGIT))
            .mapToDouble(step -> step == 0 ? 0 : meaning(1, step / STEPS_PER_LOGIT - LOGIT_REACH, 1))
            .toArray();

    public int blocks() {
        return 1 + prices.multipliers().length;
    }

    public int outputCount() {
        return (1 + choices) * blocks();
    }

    /** The reward or cost that an output stands for, in this block. */
    public static double meaning(int block, double output, double scale) {
        return block == 0 ? scale * output : 1 / (1 + Math.exp(-output));
    }

    public double of(float[] outputs, int offset, int choice, int block) {
        return meaning(block, output(outputs, offset, choice, block), scale);
    }

    private float output(float[] outputs, int offset, int choice, int block) {
        int start = offset + block * (1 + choices);
        return (duelling ? outputs[start] : 0) + outputs[start + 1 + choice];
    }

    /** Adds a gradient to each output that {@link #of} sums. */
    public void addGradient(float[] slopes, int offset, int choice, int block, float slope) {
        int start = offset + block * (1 + choices);
        slopes[start] += duelling ? slope : 0;
        slopes[start + 1 + choice] += slope;
    }

    /** The Lagrangian action value: reward-to-go − Σ λ·cost-to-go. */
    public double value(float[] outputs, int offset, int choice) {
        double value = of(outputs, offset, choice, 0);
        for (int block = 1; block < blocks(); block++) {
            value -= prices.charge(block - 1, of(outputs, offset, choice, block));
        }
        return value;
    }

    /** An upper bound on {@link #value} that needs no exponential. */
    private double ceiling(float[] outputs, int offset, int choice) {
        double ceiling = of(outputs, offset, choice, 0);
        for (int block = 1; block < blocks(); block++) {
            int step = (int) ((output(outputs, offset, choice, block) + LOGIT_REACH) * STEPS_PER_LOGIT);
            ceiling -= prices.charge(block - 1, LEAST_COSTS[Math.max(0, Math.min(LEAST_COSTS.length - 1, step))]);
        }
        return ceiling;
    }

    /** The greedy choice among those offered; ties go to the first. */
    public int best(float[] outputs, int offset, int[] offered) {
        int best = offered[0];
        double bestValue = Double.NEGATIVE_INFINITY;
        for (int choice : offered) {
            double value = ceiling(outputs, offset, choice) > bestValue ? value(outputs, offset, choice) : bestValue;
            if (value > bestValue) {
                bestValue = value;
                best = choice;
            }
        }
        return best;
    }

    void write(DataOutput out) throws IOException {
        out.writeDouble(scale);
        Binary.write(out, prices.multipliers());
    }

    static ActionScores read(DataInput in, ObservationEncoder encoder, boolean duelling) throws IOException {
        ActionScores scores = new ActionScores(
                encoder.parts().choices(), in.readDouble(), new Lagrangian(Binary.readDoubles(in)), duelling);
        Binary.require(
                scores.blocks() <= 1 + encoder.problem().limits().size(), "the network does not match the scenario");
        return scores;
    }
}
