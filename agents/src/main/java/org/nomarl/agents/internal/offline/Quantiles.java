package org.nomarl.agents.internal.offline;

import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.nomarl.env.internal.Objective;

/** Approximates the quantiles of a positive quantity from its mean and variance. */
final class Quantiles {
    private Quantiles() {}

    /** Returns a quantile of the objective, measured from the lower end of its range so that it is positive. */
    static double of(Objective objective, double mean, double variance, double share) {
        return objective.lowest() + of(mean - objective.lowest(), variance, share);
    }

    /** Returns a quantile of the gamma distribution with these moments, or of the normal if the spread is small. */
    static double of(double mean, double variance, double share) {
        if (variance <= 1e-12 * mean * mean || mean <= 0) {
            return mean;
        }
        return mean * mean > 1e4 * variance
                ? mean + Math.sqrt(variance) * new NormalDistribution(null, 0, 1).inverseCumulativeProbability(share)
                : variance
                        / mean
                        * new GammaDistribution(null, mean * mean / variance, 1, 1e-12)
                                .inverseCumulativeProbability(share);
    }
}
