package org.nomarl.env.channel;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

record RayleighFading() implements Fading {
    @Override
    public double probabilityBelow(double threshold) {
        return -Math.expm1(-threshold);
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        return ZigguratSampler.Exponential.of(random)::sample;
    }

    @Override
    public Map<String, Object> describe() {
        return Map.of("model", "rayleigh");
    }
}
