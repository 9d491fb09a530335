package org.nomarl.env.channel;

import java.util.Map;
import org.apache.commons.math3.special.BesselJ;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.nomarl.env.Checks;
import org.nomarl.env.channel.internal.GainLaw;

/** Rayleigh fading whose complex gain is AR(1), with Jakes' correlation J₀(2π·Doppler·slot) between slots. */
final class GaussMarkovFading implements Fading, GainLaw.GaussMarkov {
    private static final double LIGHT_METERS_PER_SECOND = 299_792_458;
    private static final double LARGEST_BESSEL_ARGUMENT = 1e4;

    private final double speedKmh;
    private final double carrierHz;
    private final double correlation;

    GaussMarkovFading(double speedKmh, double carrierHz, double slotSeconds) {
        Checks.range("speedKmh", speedKmh, 0, 100_000);
        Checks.range("carrierHz", carrierHz, 1e4, 1e13);
        Checks.positive("slotSeconds", slotSeconds);
        this.speedKmh = speedKmh;
        this.carrierHz = carrierHz;
        double phase = 2 * Math.PI * speedKmh / 3.6 * carrierHz / LIGHT_METERS_PER_SECOND * slotSeconds;
        correlation = phase < LARGEST_BESSEL_ARGUMENT ? BesselJ.value(0, phase) : 0;
    }

    @Override
    public double correlation() {
        return correlation;
    }

    @Override
    public double probabilityBelow(double threshold) {
        return Fading.rayleigh().probabilityBelow(threshold);
    }

    @Override
    public boolean hasMemory() {
        return true;
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
        double innovation = Math.sqrt(1 - correlation * correlation);
        return new Sampler() {
            private double real;
            private double imaginary;

            @Override
            public void reset() {
                real = normal.sample();
                imaginary = normal.sample();
            }

            @Override
            public double nextGain() {
                real = correlation * real + innovation * normal.sample();
                imaginary = correlation * imaginary + innovation * normal.sample();
                return (real * real + imaginary * imaginary) / 2;
            }
        };
    }

    @Override
    public Map<String, Object> describe() {
        return Map.of("model", "gauss-markov", "speedKmh", speedKmh, "carrierHz", carrierHz);
    }
}
