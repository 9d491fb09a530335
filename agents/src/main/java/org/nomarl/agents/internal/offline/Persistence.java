package org.nomarl.agents.internal.offline;

import java.util.Arrays;

/**
 * Weighs the evidence that one slot's miss tells of the next. Against independent fading, it sets channels that stay as they were with
 * some chance. Without memory, that likelihood ratio passes any c with a chance of at most 1/c, however rare misses are.
 */
final class Persistence {
    private static final double[] STAYING = {0.04, 0.15, 0.4, 0.75};

    /** A log is checked for memory if a channel that stays with this one of those chances would probably show. */
    private static final int WEAKEST = 1;

    private static final double CLEAR_ODDS = 1e4;
    private static final double FAINT_ODDS = 25;

    private final double[] logRatios = new double[STAYING.length];
    private double expected;

    /** The log-likelihood's slope in the chance of staying, at 0, and its Fisher information. */
    private double slope;

    private double information;

    /** The rates are those of the two signals' records. */
    void add(double earlierRate, boolean missedEarlier, double rate, boolean missed) {
        if (earlierRate * (1 - earlierRate) * rate * (1 - rate) == 0) {
            return;
        }
        for (int at = 0; at < STAYING.length; at++) {
            double chance = chance(earlierRate, missedEarlier, rate, STAYING[at]);
            logRatios[at] += Math.log(missed ? chance / rate : (1 - chance) / (1 - rate));
        }
        double shift = chance(earlierRate, missedEarlier, rate, 1) - rate;
        slope += shift / (missed ? rate : rate - 1);
        information += shift * shift / (rate * (1 - rate));
        double weak = chance(earlierRate, missedEarlier, rate, STAYING[WEAKEST]);
        expected += weak * Math.log(weak / rate) + (1 - weak) * Math.log((1 - weak) / (1 - rate));
    }

    /** On an unchanged channel, the easier of two signals fails only if the harder one does. */
    private static double chance(double earlierRate, boolean missedEarlier, double rate, double staying) {
        double both = Math.min(earlierRate, rate);
        return (1 - staying) * rate
                + staying * (missedEarlier ? both / earlierRate : (rate - both) / (1 - earlierRate));
    }

    private double odds() {
        return Arrays.stream(logRatios).map(Math::exp).average().orElseThrow();
    }

    boolean isClear() {
        return odds() > CLEAR_ODDS;
    }

    /** Among more users, chance alone would give one a sign more often. */
    boolean isFaint(int users) {
        return odds() > FAINT_ODDS * users;
    }

    boolean couldShow() {
        return expected > Math.log(FAINT_ODDS);
    }

    /** The chance of staying that the log cannot rule out: its estimate plus one standard error. */
    double plausibleStaying() {
        return information == 0 ? 0 : Math.max(0, Math.min(1, slope / information + 1 / Math.sqrt(information)));
    }
}
