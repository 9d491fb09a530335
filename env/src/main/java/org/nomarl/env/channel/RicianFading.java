package org.nomarl.env.channel;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.nomarl.env.Checks;

record RicianFading(double kFactor) implements Fading {
    RicianFading {
        Checks.range("kFactor", kFactor, 0, 10_000);
    }

    /** A Poisson mixture of gamma laws. Every term is positive, so a tiny result keeps its precision. */
    @Override
    public double probabilityBelow(double threshold) {
        double scaled = (kFactor + 1) * threshold;
        double logWeight = -kFactor;
        double sum = 0;
        for (int term = 0; term < kFactor + 12 * Math.sqrt(kFactor) + 40; term++) {
            if (logWeight > -745) {
                sum += Math.exp(logWeight) * NakagamiFading.gammaBelow(term + 1.0, scaled);
            }
            logWeight += Math.log(kFactor / (term + 1));
        }
        return Math.min(1, sum);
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
