package org.nomarl.env.internal;

/**
 * The range of the objective, the expected return. Code that needs its sign or its size asks here.
 *
 * @param lowest no policy gets less
 * @param highest no policy gets more
 * @param hasGains whether packets or messages count, and not ages alone
 */
public record Objective(double lowest, double highest, boolean hasGains) {
    public Objective(double lowest, double highest) {
        this(lowest, highest, true);
    }

    /** The value as a share of the best one. It is NaN where both gains and ages count, and only a gap has meaning. */
    public double share(double value, double best) {
        return lowest >= 0 ? value / best : hasGains ? Double.NaN : best / value;
    }
    /** The range for a custom environment, which may pay rewards that the problem does not declare. */
    public static final Objective UNKNOWN = new Objective(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    private static final double ROUNDING = 1e-6;

    /** Whether all policies earn the same, as with only reliable users. The best then uses its limits least. */
    public boolean isConstant() {
        return lowest == highest;
    }

    /** Whether the value is below every policy's return. Such an upper bound proves the limits infeasible. */
    public boolean isBelowRange(double value) {
        return value < lowest - ROUNDING;
    }

    /** The interval of {@code margin} on either side of a mean, with its lower end clipped to the range. */
    public double[] interval(double mean, double margin) {
        return new double[] {Math.max(lowest, mean - margin), mean + margin};
    }
}
