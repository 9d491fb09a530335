package org.nomarl.agents.internal.modelbased;

import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * The z-test behind the checks of assumptions about acknowledgements. Users must be able to trust a warning, so the
 * false-alarm probability is about 1e-5 over all of a check's comparisons together (Bonferroni's correction).
 *
 * @param threshold the critical value, in standard errors
 */
public record ZTest(double threshold) {
    private static final double FALSE_ALARMS = 1e-5;

    public static final ZTest SINGLE = among(1);

    /** Returns the test for each of {@code comparisons} two-sided comparisons. */
    public static ZTest among(double comparisons) {
        return new ZTest(-new NormalDistribution(null, 0, 1)
                .inverseCumulativeProbability(FALSE_ALARMS / 2 / Math.max(1, comparisons)));
    }

    /** Whether a statistic with mean 0 under the assumption is clearly above 0. */
    public boolean exceeds(double statistic, double variance) {
        return statistic > threshold * Math.sqrt(variance);
    }

    /**
     * Returns whether a count is clearly above or below its expectation. Counts of rare events are skewed, so a few
     * events can be many standard errors. The Cornish–Fisher term (z² − 1) / 6 of a Poisson count allows for that.
     */
    public boolean isCountOff(double excess, double variance) {
        return exceeds(Math.abs(excess) - (threshold * threshold - 1) / 6, variance);
    }
}
