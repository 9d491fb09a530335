package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.internal.documents.Binary;

/**
 * Reads outputs that score every choice of some {@link Parts}. They come in blocks of one shared output and one per choice. The first block is
 * the reward to come or, for an actor, the logits. Each further block is the logit of one limit's cost to come.
 *
 * @param scale the reward that one unit of output stands for
 * @param prices one for each block of costs
 * @param duelling whether the shared output is added to each action's
 */
public record ActionScores(int choices, double scale, Lagrangian prices, boolean duelling) {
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
        int start = offset + block * (1 + choices);
        return meaning(block, (duelling ? outputs[start] : 0) + outputs[start + 1 + choice], scale);
    }

    /** Adds the slope to each output that {@link #of} adds up. */
    public void addSlope(float[] slopes, int offset, int choice, int block, float slope) {
        int start = offset + block * (1 + choices);
        slopes[start] += duelling ? slope : 0;
        slopes[start + 1 + choice] += slope;
    }

    /** The Lagrangian value. Costs only take away, so it stops at the first sum that is below {@code floor}. */
    public double value(float[] outputs, int offset, int choice, double floor) {
        double value = of(outputs, offset, choice, 0);
        for (int block = 1; block < blocks() && value >= floor; block++) {
            value -= prices.charge(block - 1, of(outputs, offset, choice, block));
        }
        return value;
    }

    /** The first of the offered choices with the highest value. */
    public int best(float[] outputs, int offset, int[] offered) {
        int best = offered[0];
        double bestValue = Double.NEGATIVE_INFINITY;
        for (int choice : offered) {
            double value = value(outputs, offset, choice, bestValue);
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
