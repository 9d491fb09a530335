package org.nomarl.env.internal;

/** Power ratios to decibels and back. */
public final class Decibels {
    private static final double LOG_RATIO_PER_DECIBEL = Math.log(10) / 10;

    private Decibels() {}

    public static double of(double ratio) {
        return 10 * Math.log10(ratio);
    }

    public static double toLinear(double decibels) {
        return Math.exp(LOG_RATIO_PER_DECIBEL * decibels);
    }
}
