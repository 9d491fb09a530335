package org.nomarl.models.internal.network;

import org.nomarl.env.Lagrangian;

/**
 * Reads outputs that score every action. They come in blocks of one shared output and one per action, which add up.
 * The first block is the reward to come or, for an actor, the logits. Each further block is the logit of one limit's
 * cost to come.
 *
 * @param actions the actions that have outputs, in ascending order
 * @param scale the reward that one unit of output stands for
 */
public record ActionScores(int[] actions, double scale, Lagrangian lagrangian) {
    public int blockSize() {
        return 1 + actions.length;
    }

    public int outputCount() {
        return blockSize() * (1 + lagrangian.multipliers().length);
    }

    public double reward(float[] outputs, int offset, int choice) {
        return meaning(0, outputs[offset] + outputs[offset + 1 + choice]);
    }

    public double cost(float[] outputs, int offset, int choice, int limit) {
        int block = offset + (1 + limit) * blockSize();
        return meaning(1 + limit, outputs[block] + outputs[block + 1 + choice]);
    }

    /** The reward or cost that a score in this block stands for. */
    public double meaning(int block, float score) {
        return block == 0 ? scale * score : 1 / (1 + Math.exp(-score));
    }

    /** The Lagrangian value. Costs only take away, so it stops at the first sum that is below {@code floor}. */
    public double value(float[] outputs, int offset, int choice, double floor) {
        double value = reward(outputs, offset, choice);
        for (int limit = 0; limit < lagrangian.multipliers().length && value >= floor; limit++) {
            value -= lagrangian.charge(limit, cost(outputs, offset, choice, limit));
        }
        return value;
    }

    /** The first of the choices with the highest value. */
    public int best(float[] outputs, int offset) {
        int best = 0;
        double bestValue = Double.NEGATIVE_INFINITY;
        for (int choice = 0; choice < actions.length; choice++) {
            double value = value(outputs, offset, choice, bestValue);
            if (value > bestValue) {
                bestValue = value;
                best = choice;
            }
        }
        return best;
    }
}
