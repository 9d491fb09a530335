package org.nomarl.planning.internal.pass;

/** The objective of a backward pass: the weighted reward less the priced costs. With a weight of 0, only costs count. */
public record Prices(double rewardWeight, double[] multipliers) {
    public static Prices of(double[] multipliers) {
        return new Prices(1, multipliers);
    }

    /** The objective of a reward and the costs that follow it in the array. */
    double value(double[] means) {
        double value = rewardWeight * means[0];
        for (int limit = 0; limit < multipliers.length; limit++) {
            value -= multipliers[limit] * means[1 + limit];
        }
        return value;
    }
}
