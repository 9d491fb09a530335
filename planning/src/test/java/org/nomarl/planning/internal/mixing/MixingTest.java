package org.nomarl.planning.internal.mixing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.nomarl.models.Score;

class MixingTest {
    private static final double[] BOUNDS = {0.1, 0.01};
    private static final ColumnGeneration.Box BOX =
            new ColumnGeneration.Box(new double[] {6, 6}, new double[] {1, 1}, 3);

    @Test
    void dualVariablesAreCutToTheBox() {
        assertThat(BOX.multipliers(new MixtureProgram.Weighting(new double[0], new double[] {0, 1000}, 0), BOUNDS))
                .containsExactly(2, 20);
    }

    @Test
    void withoutAFeasibleMixtureTheLimitMostInTheWayGoesToTheEdge() {
        assertThat(BOX.multipliers(new MixtureProgram.Weighting(new double[0], new double[] {8, 20}, 0.5), BOUNDS))
                .containsExactly(new double[] {20, 9.5}, within(1e-9));
    }

    @Test
    void finalistsAreTheMixtureAndThenDistinctRunnersUp() {
        List<Score> scores = Stream.of(
                        new double[] {1, 0.5},
                        new double[] {10, 0.2},
                        new double[] {10, 0.2},
                        new double[] {6, 0},
                        new double[] {7, 0.1})
                .map(row -> new Score(row[0], new double[] {row[1]}))
                .toList();

        assertThat(Finalists.select(scores, new double[] {0.1}, 3, 0, UnaryOperator.identity()))
                .containsExactly(1, 3, 4);
        assertThat(Finalists.selectKeepingTies(scores, new double[] {0.1}, 4, UnaryOperator.identity()))
                .containsExactlyInAnyOrder(1, 2, 3, 4);
    }

    /** Policies that were measured on few episodes share many costs, so the programme's vertices are degenerate. */
    @Test
    void theSafestMixtureIsFoundAmongPoliciesWithEqualCosts() {
        for (int seed = 0; seed < 2000; seed++) {
            Random random = new Random(seed);
            int limits = random.nextInt(5, 14);
            List<Score> scores = Stream.generate(() -> new Score(
                            random.nextDouble(),
                            random.doubles(limits)
                                    .map(draw -> draw < 0.7 ? 0 : Math.floor(10 * draw - 6) / 7 / 311)
                                    .toArray()))
                    .limit(random.nextInt(2, 8))
                    .collect(Collectors.toList());
            scores.add(new Score(0, new double[limits]));

            double[] weights = MixtureProgram.solve(scores, new double[limits]).weights();

            assertThat(Score.mix(scores, weights).costs())
                    .as("seed %d", seed)
                    .containsOnly(new double[] {0}, within(1e-9));
        }
    }
}
