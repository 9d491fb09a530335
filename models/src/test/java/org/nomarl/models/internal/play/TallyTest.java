package org.nomarl.models.internal.play;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Seeds;

class TallyTest {
    private static final Problem LANES = Scenarios.example("lanes").problem();

    @Test
    void boundsOnEventsAreClopperAndPearsons() {
        Tally tally = new Tally(LANES);
        IntStream.range(0, 100).forEach(episode -> tally.add(episode % 2, limit -> limit == 0 && episode < 5 ? 1 : 0));

        assertThat(tally.lowerCost(0, 0.025)).isCloseTo(0.016432, within(1e-6));
        assertThat(tally.upperCost(0, 0.025)).isCloseTo(0.112835, within(1e-6));
        assertThat(tally.upperCost(1, 0.01)).isCloseTo(1 - Math.pow(0.01, 0.01), within(1e-9));
        assertThat(tally.lowerCost(1, 0.01)).isZero();
        assertThat(tally.estimate(0.025).throughputInterval()[1])
                .isCloseTo(0.5 + 1.98422 * Math.sqrt(0.25 / 99), within(1e-5));
    }

    /** A rare large cost beside a usual small one is what a normal interval misses. */
    @ParameterizedTest
    @CsvSource({"0.1, 0.004", "0.5, 0.5", "0.9, 0.0"})
    void theBoundOnOtherCostsFailsNoMoreOftenThanItsRisk(double usual, double chanceOfOne) {
        UniformRandomProvider random = Seeds.stream(1);
        double mean = usual + chanceOfOne * (1 - usual);
        double[] bounds = DoubleStream.generate(() -> {
                    Tally tally = new Tally(LANES);
                    IntStream.range(0, 300)
                            .forEach(episode -> tally.add(
                                    0, limit -> limit < 2 ? 0 : random.nextDouble() < chanceOfOne ? 1 : usual));
                    return tally.upperCost(2, 0.05);
                })
                .limit(400)
                .toArray();

        assertThat(Arrays.stream(bounds).filter(bound -> bound < mean).count()).isLessThanOrEqualTo(20);
        assertThat(StatUtils.mean(bounds)).isLessThan(mean + 0.08);
    }
}
