package org.nomarl.env.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nomarl.env.internal.Seeds;

class FadingTest {
    private static final int DRAWS = 200_000;

    static List<Fading> laws() {
        return List.of(
                Fading.rayleigh(),
                Fading.rician(0),
                Fading.rician(3),
                Fading.rician(200),
                Fading.nakagami(0.5),
                Fading.nakagami(2),
                Fading.empirical(-3, 0, 4, 12),
                Fading.trace(-3, 0, 4, 12),
                Fading.gaussMarkov(10, 5.9e9, 1e-3));
    }

    @ParameterizedTest
    @MethodSource("laws")
    void drawsHaveUnitMeanAndFollowTheStatedLaw(Fading law) {
        Fading.Sampler sampler = law.start(Seeds.stream(1));
        double[] gains = DoubleStream.generate(() -> {
                    sampler.reset();
                    return sampler.nextGain();
                })
                .limit(DRAWS)
                .toArray();
        assertThat(Arrays.stream(gains).average().orElseThrow()).isCloseTo(1, within(0.015));
        for (double threshold : new double[] {0.05, 0.4, 1, 2.5}) {
            assertThat((double) Arrays.stream(gains)
                                    .filter(gain -> gain < threshold)
                                    .count()
                            / DRAWS)
                    .isCloseTo(law.probabilityBelow(threshold), within(0.005));
        }
    }

    @Test
    void tinyProbabilitiesKeepTheirRelativePrecision() {
        assertThat(Fading.rayleigh().probabilityBelow(1e-14)).isCloseTo(1e-14, withinPercentage(1e-6));
        assertThat(Fading.rician(3).probabilityBelow(1e-14))
                .isCloseTo(4 * Math.exp(-3) * 1e-14, withinPercentage(1e-6));
        assertThat(Fading.nakagami(2).probabilityBelow(1e-10)).isCloseTo(2e-20, withinPercentage(1e-6));
    }

    @Test
    void gaussMarkovGainsCorrelateAsRhoSquared() {
        Fading.Sampler sampler = Fading.gaussMarkov(10, 5.9e9, 1e-3).start(Seeds.stream(2));
        double[] first = new double[DRAWS];
        double[] second = new double[DRAWS];
        for (int draw = 0; draw < DRAWS; draw++) {
            sampler.reset();
            first[draw] = sampler.nextGain();
            second[draw] = sampler.nextGain();
        }
        assertThat(new org.apache.commons.math3.stat.correlation.PearsonsCorrelation().correlation(first, second))
                .isCloseTo(0.9707 * 0.9707, within(0.002));
    }

    @Test
    void aTracePlaysInOrderAndWraps() {
        Fading.Sampler sampler = Fading.trace(0, 10, 20).start(Seeds.stream(3));
        sampler.reset();
        double last = sampler.nextGain();
        for (int slot = 0; slot < 7; slot++) {
            double next = sampler.nextGain();
            assertThat(next / last).isCloseTo(last > 2 ? 0.01 : 10, withinPercentage(1e-6));
            last = next;
        }
    }
}
