package org.nomarl.agents.internal.offline;

import org.nomarl.agents.internal.modelbased.ZTest;

/** Tests whether two surprises, each of mean 0, go together. */
final class Association {

    /** Surprises that are 0 but for rounding must not count. */
    private static final double ROUNDING = 1e-9;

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
        return ZTest.SINGLE.exceeds(Math.abs(products), Math.max(squaredProducts, expectedSquares) + ROUNDING);
    }

    long pairs() {
        return pairs;
    }
}
