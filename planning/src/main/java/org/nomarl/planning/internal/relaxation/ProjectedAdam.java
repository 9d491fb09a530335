package org.nomarl.planning.internal.relaxation;

/** Adam's steps on prices that stay at or above 0. A step is a share of the price plus a floor, as prices span many orders of magnitude. */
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

    /** A price rises where demand is in excess. */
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
