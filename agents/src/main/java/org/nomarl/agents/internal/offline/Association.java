package org.nomarl.agents.internal.offline;

import org.nomarl.agents.internal.modelbased.ZTest;

/** Tests whether two residuals, each of mean 0, are correlated. */
final class Association {

    /** A floor on the variance, so that residuals that are only rounding errors never count. */
    private static final double ROUNDING = 1e-9;

    private double products;
    private double squaredProducts;
    private double expectedSquares;
    private long pairs;

    /** Adds the product of two residuals, with the variance that it would have if they were independent. */
    void add(double product, double variance) {
        products += product;
        pairs++;
        squaredProducts += product * product;
        expectedSquares += variance;
    }

    /** Uses the larger of the observed and expected variances, as either can be far too small for rare events. */
    boolean isClear() {
        return ZTest.SINGLE.exceeds(Math.abs(products), Math.max(squaredProducts, expectedSquares) + ROUNDING);
    }

    long pairs() {
        return pairs;
    }
}
