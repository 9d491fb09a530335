package org.nomarl.env.internal;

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

    /** For any cost: the empirical Bernstein bound (Maurer and Pontil, 2009, theorem 4). */
    EMPIRICAL_BERNSTEIN {
        @Override
        public double upper(double sum, double variance, long episodes, double risk) {
            if (sum >= episodes || episodes < 2) {
                return 1;
            }
            double logOdds = Math.log(2 / risk);
            return Math.min(
                    1,
                    sum / episodes
                            + (Math.sqrt(2 * variance * logOdds / episodes) + 7 * logOdds / (3 * (episodes - 1.0))));
        }
    };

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
