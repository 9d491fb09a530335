package org.nomarl.planning.internal.pass;

import org.nomarl.env.Lagrangian;
import org.nomarl.models.Score;

/** The objective of a backward pass: the weighted reward less the priced costs. With a weight of 0, only costs count. */
public record Prices(double rewardWeight, double[] multipliers) {
    public static Prices of(double[] multipliers) {
        return new Prices(1, multipliers);
    }

    /** The objective of a reward and of the costs that follow it, each {@code stride} further on. */
    double value(double[] means, int at, int stride) {
        double value = rewardWeight * means[at];
        for (int limit = 0; limit < multipliers.length; limit++) {
            value -= multipliers[limit] * means[at + (1 + limit) * stride];
        }
        return value;
    }

    /** The objective of a policy with this score. */
    public double value(Score score) {
        return new Lagrangian(multipliers).of(rewardWeight * score.objective(), score.costs());
    }
}
