package org.nomarl.env.internal;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.special.Beta;

/** An upper confidence bound on the mean of independent episodes' costs, each between 0 and 1. */
public enum ConfidenceBound {
    /** For a cost that is always 0 or 1: the exact binomial bound (Clopper and Pearson, 1934). */
    CLOPPER_PEARSON {
        @Override
        public double upper(double sum, double variance, long episodes, double risk) {
            return sum >= episodes
                    ? 1
                    : new BetaDistribution(null, sum + 1, episodes - sum, 1e-15).inverseCumulativeProbability(1 - risk);
        }

        @Override
        public boolean isWithin(double bound, double sum, double variance, long episodes, double risk) {
            // The distribution function answers this far faster than its inverse.
            return sum < episodes && Beta.regularizedBeta(bound, sum + 1, episodes - sum) >= 1 - risk;
        }
    },

    /**
     * For any cost, and nearly as tight as the binomial bound where costs are rare: a bound by betting (Waudby-Smith
     * and Ramdas, 2024). If the mean were at least m, staking the share λ of one's wealth on y = (m − cost) / (1 − m)
     * in each episode could not be expected to gain. So by Markov's inequality, a final wealth of 1 / risk rules m out.
     */
    BETTING {
        @Override
        public double upper(double sum, double variance, long episodes, double risk) {
            if (sum >= episodes || episodes < 2) {
                return 1;
            }
            double mean = sum / episodes;
            DoublePredicate ruledOut = margin -> wealth(mean, variance, episodes, margin) * risk >= 1;
            double low = 0;
            double high = 0.1 / episodes;
            while (mean + high < 1 && !ruledOut.test(high)) {
                low = high;
                high *= 1.5;
            }
            for (int halving = 0; halving < 30 && mean + high < 1; halving++) {
                double middle = (low + high) / 2;
                if (ruledOut.test(middle)) {
                    high = middle;
                } else {
                    low = middle;
                }
            }
            return Math.min(1, mean + high);
        }
    };

    /** The wealth is split evenly among these stakes, whose odds λ / (1 − λ) fall from 9 by factors of 3. */
    private static final double[] STAKES = Arrays.stream(Ladders.geometric(9, 9 / Math.pow(3, 9), 10))
            .map(odds -> odds / (1 + odds))
            .toArray();

    /**
     * A lower bound on the wealth after betting that the mean is under {@code mean + margin}. It needs only two moments,
     * since ln(1 + λy) ≥ λy + (λ + ln(1 − λ))·y² for y ≥ −1 (Fan, Grama and Liu, 2015).
     */
    private static double wealth(double mean, double variance, long episodes, double margin) {
        double room = 1 - mean - margin;
        double sum = episodes * margin / room;
        double squares = ((episodes - 1) * variance + episodes * margin * margin) / (room * room);
        double wealth = 0;
        for (double stake : STAKES) {
            wealth += Math.exp(stake * sum + (stake + Math.log1p(-stake)) * squares) / STAKES.length;
        }
        return wealth;
    }

    /** A bound that the true mean exceeds with probability at most {@code risk}; {@code sum} totals the costs. */
    public abstract double upper(double sum, double variance, long episodes, double risk);

    /** Whether {@link #upper} is at most the bound. */
    public boolean isWithin(double bound, double sum, double variance, long episodes, double risk) {
        return upper(sum, variance, episodes, risk) <= bound;
    }

    /** Whether it needs every episode's cost to be exactly 0 or 1. */
    public boolean needsEvents() {
        return this == CLOPPER_PEARSON;
    }
}
