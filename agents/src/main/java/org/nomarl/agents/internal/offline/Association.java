package org.nomarl.agents.internal.offline;

/** Tests whether two surprises, each of mean 0, go together. */
final class Association {
    private static final double CLEAR_STANDARD_ERRORS = 4.5;

    private double products;
    private double squaredProducts;
    private double expectedSquares;
    private long pairs;

    /** The variance is that of the product if they were independent. */
    void add(double product, double variance) {
        products += product;
        pairs++;
        squaredProducts += product * product;
        expectedSquares += variance;
    }

    /** Two rare events together are rarer still, so either estimate of the spread alone can come out far too small. */
    boolean isClear() {
        return Math.abs(products) > CLEAR_STANDARD_ERRORS * Math.sqrt(Math.max(squaredProducts, expectedSquares)) + 1;
    }

    long pairs() {
        return pairs;
    }
}
