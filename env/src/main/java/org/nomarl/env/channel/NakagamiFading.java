package org.nomarl.env.channel;

import java.util.Map;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.nomarl.env.Checks;

record NakagamiFading(double m) implements Fading {
    NakagamiFading {
        Checks.range("m", m, 0.5, 10_000);
    }

    @Override
    public double probabilityBelow(double threshold) {
        return gammaBelow(m, m * threshold);
    }

    static double gammaBelow(double shape, double value) {
        // This far out the tail is below rounding, and the library's continued fraction would overflow.
        return value > 100 * (shape + 10) ? 1 : Gamma.regularizedGammaP(shape, value);
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        return AhrensDieterMarsagliaTsangGammaSampler.of(random, m, 1 / m)::sample;
    }

    @Override
    public Map<String, Object> describe() {
        return Map.of("model", "nakagami", "m", m);
    }
}
