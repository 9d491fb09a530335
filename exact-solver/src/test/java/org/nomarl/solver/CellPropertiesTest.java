package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Band;
import org.nomarl.env.Direction;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.Zones;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.PathLoss;
import org.nomarl.env.channel.Reception;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Siting;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.Seeds;

/** Seeded random scenarios that combine subchannels, both links and every kind of limit. */
class CellPropertiesTest {
    /** The seed's low bits switch the features on, so that every combination comes up. */
    static Scenario drawn(int seed, Fading fading, @Nullable Reports reports) {
        Random random = new Random(Seeds.derive(seed));
        IntPredicate has = feature -> (seed >> feature & 1) == 1;
        List<Integer> rates = List.of(0, 1);
        List<User> users = List.of(
                User.reliable(random.nextInt(1, 3), random.nextDouble(0.02, 0.3), rates)
                        .withZones(has.test(2) ? Zones.cutAt(550) : Zones.NONE),
                random.nextBoolean() ? User.reliable(1, random.nextDouble(0.01, 0.2), rates) : User.throughput(rates),
                User.throughput(List.of(0, 2)).withMinThroughput(has.test(3) ? random.nextDouble(1, 3.5) : 0));
        Band band = Band.SINGLE
                .withDirection(has.test(0) ? Direction.UPLINK : Direction.DOWNLINK)
                .withSubchannels(has.test(1) ? 2 : 1)
                .withPower(30, 1e-3)
                .withMaxEnergyJoules(has.test(4) ? random.nextDouble(1.3e-3, 2.5e-3) : Double.POSITIVE_INFINITY);
        List<Link> links = Stream.generate(() -> new Link(Math.pow(10, random.nextDouble(-9, -8)), -70, 800, fading))
                .limit(3)
                .toList();
        List<List<Double>> splits = has.test(0)
                ? List.of(List.of(1.0, 0.4), List.of(0.3, 1.0))
                : List.of(List.of(0.2, 0.8), List.of(0.7, 0.1));
        List<Link> placed = new ArrayList<>(links);
        placed.set(0, links.get(0).withSiting(Siting.list(PathLoss.powerLaw(1e-3, 2), 400, 700)));
        return new Scenario(
                "random",
                new Problem(2, users, 2, splits, band),
                1e-3,
                1e6,
                30,
                placed,
                new Reception(random.nextBoolean() ? 0.07 : 0, false),
                reports,
                null);
    }

    /** With every kind of fading, reports and placement too. */
    static Scenario varied(int seed) {
        Fading chain = Fading.markov(new double[] {-8, 3}, new double[][] {{0.8, 0.2}, {0.1, 0.9}});
        return switch (seed % 6) {
            case 0, 1 -> drawn(seed, Fading.rician(1), seed % 4 == 3 ? new Reports(0, List.of(12.0)) : null);
            case 2, 3 -> drawn(seed, chain, Reports.unquantised(seed % 4 == 3 ? 0 : 1));
            case 4 ->
                drawn(seed, Fading.nakagami(2), null)
                        .withSiting(
                                0,
                                Siting.range(PathLoss.powerLaw(1e-3, 2), 300, 800)
                                        .withShadowing(3));
            default ->
                seed % 4 == 1
                        ? drawn(seed, Fading.rayleigh(), null).withReception(new Reception(0.02, true))
                        : drawn(seed, chain, Reports.unquantised(1));
        };
    }

    @Test
    void theOptimumIsThatOfASeparatelyWrittenProgramme() {
        Fading fading = Fading.empirical(
                Arrays.stream(OccupancyProgramme.GAINS).map(Decibels::of).toArray());
        int feasible = 0;
        for (int seed = 0; seed < 32; seed++) {
            Scenario scenario = drawn(seed, fading, seed % 5 == 3 ? new Reports(0, List.of(13.0)) : null);
            Solution solution = new ExactSolver(scenario).optimal();
            OptionalDouble expected = new OccupancyProgramme(scenario).optimum();

            assertThat(solution.feasible()).as("seed %d", seed).isEqualTo(expected.isPresent());
            if (solution.feasible()) {
                feasible++;
                assertThat(solution.score().throughput())
                        .as("seed %d", seed)
                        .isCloseTo(expected.getAsDouble(), within(1e-6));
            }
        }
        assertThat(feasible).isBetween(12, 30);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 7, 9, 14, 19, 23, 28, 29, 31, 33, 47, 53})
    void simulationAgreesWithTheSolver(int seed) {
        Scenario scenario = varied(seed);
        Solution solution = new ExactSolver(scenario).optimal();

        ChannelPropertiesTest.assertSimulated(
                scenario, solution.policy(), solution.score(), solution.throughputError());
    }
}
