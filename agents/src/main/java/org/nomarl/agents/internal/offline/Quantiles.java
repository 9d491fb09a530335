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

    /**
     * Returns an upper quantile of a cost that is counted in events of size {@code step}. Adding one event to those seen
     * brings it close to Clopper–Pearson's bound. A count's variance is its mean times the step, so any further mean is
     * certain, as that of dropping on purpose is. It is set aside, or it would hide how skewed a count of a few events is.
     */
    static double ofCount(double mean, double variance, double step, double share) {
        double counted = Math.min(mean, variance / step);
        return mean - counted + of(counted + step, variance + step * step, share);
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
