package org.nomarl.env.internal;

/**
 * The range of what is maximised: the mean reward of an episode. Code that needs its sign or its size asks here.
 *
 * @param lowest no policy gets less
 * @param highest no policy gets more
 */
public record Objective(double lowest, double highest) {
    /** That of a user's own simulator, which may pay rewards that the rules do not foresee. */
    public static final Objective UNKNOWN = new Objective(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    private static final double ROUNDING = 1e-6;

    /** Whether all policies get the same, as with reliable users alone. The best one is then that which uses its limits least. */
    public boolean isConstant() {
        return lowest == highest;
    }

    /** Whether no policy gets as little as this. An upper bound that low shows that no policy keeps the limits. */
    public boolean isBelowRange(double value) {
        return value < lowest - ROUNDING;
    }

    /** The interval of {@code margin} either side of a mean, which ends where the range does. */
    public double[] interval(double mean, double margin) {
        return new double[] {Math.max(lowest, mean - margin), mean + margin};
    }
}
