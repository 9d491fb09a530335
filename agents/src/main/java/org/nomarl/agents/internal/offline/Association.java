package org.nomarl.agents.internal.offline;

/** Tests whether two surprises, each of mean 0, go together. */
final class Association {
    private static final double CLEAR_STANDARD_ERRORS = 4.5;

    private static final double FAINT_STANDARD_ERRORS = 2.7;

    private double products;
    private double squaredProducts;
    private double expectedSquares;
    private double mostProducts;
    private long pairs;

    /** The variance is that of the product if they were independent, and {@code most} its mean if they were as alike as can be. */
    void add(double product, double variance, double most) {
        products += product;
        mostProducts += most;
        pairs++;
        squaredProducts += product * product;
        expectedSquares += variance;
    }

    /** Two rare events together are rarer still, so either estimate of the spread alone can come out far too small. */
    boolean isClear() {
        return isClear(CLEAR_STANDARD_ERRORS);
    }

    boolean isClear(double errors) {
        return Math.abs(products) > errors * Math.sqrt(Math.max(squaredProducts, expectedSquares)) + 1;
    }

    /** Whether an association of this share of the strongest would have shown. */
    boolean couldShow(double share) {
        return share * mostProducts > FAINT_STANDARD_ERRORS * Math.sqrt(expectedSquares) + 1;
    }

    /** Whether they seem to go together, as chance has it about once in 300 times. */
    boolean isFaint() {
        return products > FAINT_STANDARD_ERRORS * Math.sqrt(Math.max(squaredProducts, expectedSquares)) + 0.5;
    }

    long pairs() {
        return pairs;
    }
}
