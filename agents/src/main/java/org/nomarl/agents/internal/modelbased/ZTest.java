package org.nomarl.agents.internal.modelbased;

import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * The test behind every check of an assumption about acknowledgements. A check is run on most inputs and is meant to be believed, so
 * it raises a false alarm only about once in 100,000 times, over all of its comparisons together (Bonferroni's correction).
 *
 * @param threshold in standard errors
 */
public record ZTest(double threshold) {
    private static final double FALSE_ALARMS = 1e-5;

    public static final ZTest SINGLE = among(1);

    /** For each of this many two-sided comparisons. */
    public static ZTest among(double comparisons) {
        return new ZTest(-new NormalDistribution(null, 0, 1)
                .inverseCumulativeProbability(FALSE_ALARMS / 2 / Math.max(1, comparisons)));
    }

    /** Whether a statistic with mean 0 under the assumption is clearly above 0. */
    public boolean exceeds(double statistic, double variance) {
        return statistic > threshold * Math.sqrt(variance);
    }

    /**
     * Whether a count is clearly off what was expected, either way. A count of rare events is skewed, so that a few of them can be
     * many standard errors. The Cornish–Fisher term (z² − 1) / 6 of a Poisson count allows for that.
     */
    public boolean isCountOff(double excess, double variance) {
        return exceeds(Math.abs(excess) - (threshold * threshold - 1) / 6, variance);
    }
}
