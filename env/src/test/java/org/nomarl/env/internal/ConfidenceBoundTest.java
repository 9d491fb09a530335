package org.nomarl.env.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfidenceBoundTest {
    private static double upper(double[] costs, double risk) {
        return ConfidenceBound.BETTING.upper(StatUtils.sum(costs), StatUtils.variance(costs), costs.length, risk);
    }

    /** An episode loses {@code lost} of its ten messages together, so a bound for independent messages would fail. */
    @ParameterizedTest
    @CsvSource({"10, 0.01, 300", "10, 0.3, 50", "1, 0.05, 300", "4, 0.9, 20"})
    void theBettingBoundHoldsWhenLossesComeTogether(int lost, double probability, int episodes) {
        UniformRandomProvider random = Seeds.stream(lost, episodes);
        long failures = IntStream.range(0, 2000)
                .filter(run -> upper(
                                random.doubles(episodes)
                                        .map(draw -> draw < probability ? lost / 10.0 : 0)
                                        .toArray(),
                                0.1)
                        < probability * lost / 10)
                .count();

        assertThat(failures).isLessThan(200);
    }

    @Test
    void theBettingBoundGainsFromLossesThatComeAlone() {
        double[] costs = IntStream.range(0, 20_000)
                .mapToDouble(episode -> episode < 1000 ? 0.1 : 0)
                .toArray();
        double ofIndependentMessages = ConfidenceBound.CLOPPER_PEARSON.upper(1000, 0, 200_000, 0.005);
        // No valid bound can rule out this share of episodes that lose every message.
        double ofUnseenBursts = ConfidenceBound.CLOPPER_PEARSON.upper(0, 0, 20_000, 0.005);
        double ofRoundedEpisodes = ConfidenceBound.CLOPPER_PEARSON.upper(100, 0, 20_000, 0.005);

        assertThat(upper(costs, 0.005) - 0.005)
                .isGreaterThan(ofIndependentMessages - 0.005)
                .isLessThan(1.5 * (ofIndependentMessages - 0.005) + ofUnseenBursts)
                .isLessThan((ofRoundedEpisodes - 0.005) / 1.5);
    }

    @Test
    void withNoLossItCannotBeatTheBinomialBound() {
        double binomial = ConfidenceBound.CLOPPER_PEARSON.upper(0, 0, 1000, 0.01);

        assertThat(upper(new double[1000], 0.01)).isBetween(binomial, 1.6 * binomial);
    }
}
