package org.nomarl.env.channel;

import java.util.Map;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.nomarl.env.Checks;

record RicianFading(double kFactor) implements Fading {
    RicianFading {
        Checks.range("kFactor", kFactor, 0, 10_000);
    }

    /**
     * The noncentral chi-squared CDF, as the probability that a Poisson count with mean (K + 1)·threshold exceeds one
     * with mean K. Every term is positive, so a tiny result keeps its precision.
     */
    @Override
    public double probabilityBelow(double threshold) {
        double scaled = (kFactor + 1) * threshold;
        if (scaled <= 0 || Double.isInfinite(scaled)) {
            return scaled <= 0 ? 0 : 1;
        }
        int terms = (int) (kFactor + 12 * Math.sqrt(kFactor) + 40);
        double sum = 0;
        double passed = 0;
        double ofSight = 0;
        double ofThreshold = 0;
        for (int count = 0; count < terms; count++) {
            ofSight = poisson(count, kFactor, ofSight);
            ofThreshold = poisson(count, scaled, ofThreshold);
            sum += ofThreshold * passed;
            passed += ofSight;
        }
        return Math.min(1, sum + NakagamiFading.gammaBelow(terms, scaled));
    }

    /** The Poisson probability of {@code count}, by recurrence from {@code before} unless that underflowed. */
    private static double poisson(int count, double mean, double before) {
        return count == 0
                ? Math.exp(-mean)
                : before > 1e-290 || count > mean
                        ? before * mean / count
                        : Math.exp(count * Math.log(mean) - mean - Gamma.logGamma(count + 1.0));
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
        double lineOfSight = Math.sqrt(kFactor / (kFactor + 1));
        double scatter = Math.sqrt(0.5 / (kFactor + 1));
        return () -> {
            double real = lineOfSight + scatter * normal.sample();
            double imaginary = scatter * normal.sample();
            return real * real + imaginary * imaginary;
        };
    }

    @Override
    public Map<String, Object> describe() {
        return Map.of("model", "rician", "kFactor", kFactor);
    }
}
