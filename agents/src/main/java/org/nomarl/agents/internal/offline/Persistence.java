package org.nomarl.agents.internal.offline;

import java.util.Arrays;

/**
 * A likelihood-ratio test of independent fading against channels that stay unchanged with some probability. Under
 * independence the ratio exceeds any c with probability at most 1/c, however rare misses are (Ville, 1939).
 */
final class Persistence {
    private static final double[] STAYING = {0.04, 0.15, 0.4, 0.75};

    /** A log counts as checked if it would probably reveal the memory at this index of {@code STAYING}. */
    private static final int DETECTABLE = 1;

    private static final double CLEAR_ODDS = 1e4;
    private static final double FAINT_ODDS = 25;

    private final double[] logRatios = new double[STAYING.length];
    private double expected;

    /** The score function for the probability of staying, at 0, and its Fisher information. */
    private double slope;

    private double information;

    /** Adds two successive slots, each with its signal's estimated error probability and its outcome. */
    void add(double earlierRate, boolean missedEarlier, double rate, boolean missed) {
        if (earlierRate * (1 - earlierRate) * rate * (1 - rate) == 0) {
            return;
        }
        for (int at = 0; at < STAYING.length; at++) {
            double miss = conditionalMiss(earlierRate, missedEarlier, rate, STAYING[at]);
            logRatios[at] += Math.log(missed ? miss / rate : (1 - miss) / (1 - rate));
        }
        double shift = conditionalMiss(earlierRate, missedEarlier, rate, 1) - rate;
        slope += shift / (missed ? rate : rate - 1);
        information += shift * shift / (rate * (1 - rate));
        double weak = conditionalMiss(earlierRate, missedEarlier, rate, STAYING[DETECTABLE]);
        expected += weak * Math.log(weak / rate) + (1 - weak) * Math.log((1 - weak) / (1 - rate));
    }

    /** Conditions on the earlier outcome. On an unchanged channel, the easier signal fails only if the harder does. */
    private static double conditionalMiss(double earlierRate, boolean missedEarlier, double rate, double staying) {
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

    /** Returns whether the evidence is suggestive. The threshold grows with the users tested (Bonferroni). */
    boolean isFaint(int users) {
        return odds() > FAINT_ODDS * users;
    }

    boolean couldShow() {
        return expected > Math.log(FAINT_ODDS);
    }

    /** Returns the probability of staying that the log cannot rule out: its estimate plus one standard error. */
    double plausibleStaying() {
        return information == 0 ? 0 : Math.max(0, Math.min(1, slope / information + 1 / Math.sqrt(information)));
    }
}
