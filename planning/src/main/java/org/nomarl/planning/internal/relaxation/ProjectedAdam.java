package org.nomarl.planning.internal.relaxation;

/**
 * Adam (Kingma and Ba, 2015) without bias correction, projected onto non-negative values. Dual variables span many
 * orders of magnitude, so each step is proportional to the variable plus a floor.
 */
final class ProjectedAdam {
    private static final double BETA_1 = 0.9;
    private static final double BETA_2 = 0.97;
    private static final double EPSILON = 1e-9;
    private static final double HIGHEST = 1e15;

    private final double[] prices;
    private final double[] means;
    private final double[] squares;

    ProjectedAdam(double[] prices) {
        this.prices = prices;
        means = new double[prices.length];
        squares = new double[prices.length];
    }

    /** Updates one variable in place. A positive {@code excess}, the negative gradient, raises it. */
    void move(int at, double excess, double rate, double floor) {
        means[at] = BETA_1 * means[at] + (1 - BETA_1) * excess;
        squares[at] = BETA_2 * squares[at] + (1 - BETA_2) * excess * excess;
        prices[at] = Math.max(
                0,
                Math.min(
                        HIGHEST,
                        prices[at] + rate * (floor + prices[at]) * means[at] / (Math.sqrt(squares[at]) + EPSILON)));
    }
}
