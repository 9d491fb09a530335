package org.nomarl.planning.internal.relaxation;

/** Adam's steps on prices that stay at or above 0. A step is a share of the price plus a floor, as prices span many orders of magnitude. */
final class ProjectedAdam {
    private static final double MOMENTUM = 0.9;
    private static final double MEMORY = 0.97;
    private static final double TINY = 1e-9;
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
        means[at] = MOMENTUM * means[at] + (1 - MOMENTUM) * excess;
        squares[at] = MEMORY * squares[at] + (1 - MEMORY) * excess * excess;
        prices[at] = Math.max(
                0,
                Math.min(
                        HIGHEST,
                        prices[at] + rate * (floor + prices[at]) * means[at] / (Math.sqrt(squares[at]) + TINY)));
    }
}
