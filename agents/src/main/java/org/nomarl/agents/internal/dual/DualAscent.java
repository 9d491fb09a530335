package org.nomarl.agents.internal.dual;

/** Projected dual ascent on log(λ + unit). The step grows while the violation keeps its sign, and shrinks if not. */
public final class DualAscent implements Updater {
    private static final double GROWTH = 1.2;
    private static final double SHRINKAGE = 0.6;
    /** Keeps the multiplier oscillating slightly, which yields candidates on both sides of the limit. */
    private static final double SMALLEST_STEP = 0.05;

    private final double largestStep;
    private double step;
    private double lastViolation;

    public DualAscent(double firstStep) {
        largestStep = firstStep;
        step = firstStep;
    }

    /** Returns the relative violation, which lies between −1 and 1 whatever the scale of the limit. */
    public static double violation(double cost, double target) {
        return cost == target ? 0 : (cost - target) / (cost + target);
    }

    @Override
    public double update(double multiplier, double cost, double target, double unit) {
        double violation = violation(cost, target);
        step = Math.min(
                largestStep, Math.max(SMALLEST_STEP, step * (violation * lastViolation < 0 ? SHRINKAGE : GROWTH)));
        lastViolation = violation;
        // The square root keeps the search moving where the cost changes little with the multiplier.
        double push = Math.signum(violation) * Math.sqrt(Math.abs(violation));
        return Math.max(0, (multiplier + unit) * Math.exp(step * push) - unit);
    }
}
