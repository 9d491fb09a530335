package org.nomarl.models.internal.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.internal.Seeds;

class MatchingTest {
    @ParameterizedTest
    @CsvSource({"9, 2, 1", "9, 2, 3", "10, 2, 5", "8, 3, 2", "9, 3, 4"})
    void itFindsWhatTryingEverythingFinds(int users, int widest, int subchannels) {
        for (long seed = 0; seed < 40; seed++) {
            UniformRandomProvider random = Seeds.stream(seed);
            double[] own = random.doubles(users).toArray();
            double noise = seed % 2 == 0 ? 0.05 : 2;
            double[] marginalValues = new double[1 << users];
            Matching matching = Matching.cleared(subchannels);
            for (int set = 1; set < marginalValues.length; set++) {
                int members = set;
                if (Integer.bitCount(set) <= widest) {
                    marginalValues[set] = noise * random.nextDouble(-1, 1)
                            + IntStream.range(0, users)
                                    .mapToDouble(user -> (members >> user & 1) * own[user])
                                    .sum();
                    matching.offer(set, marginalValues[set] - 1, -1);
                    matching.offer(set, marginalValues[set], set);
                }
            }

            int[] chosen = matching.best();

            assertThat(chosen).hasSizeLessThanOrEqualTo(subchannels);
            assertThat(Arrays.stream(chosen).map(Integer::bitCount).sum())
                    .isEqualTo(Integer.bitCount(Arrays.stream(chosen).reduce(0, (some, more) -> some | more)));
            assertThat(Arrays.stream(chosen)
                            .mapToDouble(set -> marginalValues[set])
                            .sum())
                    .isCloseTo(best(marginalValues, subchannels), within(1e-9));
            assertThat(matching.isProved()).isTrue();
        }
    }

    /** By the sets of free users, one more subchannel at a time. */
    private static double best(double[] marginalValues, int subchannels) {
        double[] best = new double[marginalValues.length];
        for (int used = 0; used < subchannels; used++) {
            double[] before = best.clone();
            for (int free = 1; free < marginalValues.length; free++) {
                for (int set = free; set > 0; set = (set - 1) & free) {
                    best[free] = Math.max(best[free], marginalValues[set] + before[free & ~set]);
                }
            }
        }
        return best[marginalValues.length - 1];
    }
}
