package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.nomarl.env.ActionTable;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Mobility;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.PathLoss;
import org.nomarl.env.channel.Reception;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Siting;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;
import org.nomarl.models.internal.play.Tally;

class ChannelPropertiesTest {
    private static final Fading MARKOV =
            Fading.markov(new double[] {-10, 0, 4}, new double[][] {{0.6, 0.4, 0}, {0.1, 0.7, 0.2}, {0, 0.3, 0.7}});
    private static final PathLoss LAW = PathLoss.powerLaw(1e-5, 2);
    private static final Reports LEVELS = new Reports(0, List.of(3.0, 12.0));

    /** The dual function, which orders scenarios even where a limit is out of reach. */
    private static double worth(Scenario scenario) {
        double[] prices = {12};
        return new ExactSolver(scenario).scoreAt(prices).lagrangian(scenario.problem(), prices);
    }

    private static void assertAscending(Scenario... scenarios) {
        for (int at = 1; at < scenarios.length; at++) {
            assertThat(worth(scenarios[at])).isGreaterThanOrEqualTo(worth(scenarios[at - 1]) - 1e-9);
        }
    }

    @Property(tries = 25, seed = "1")
    void finerReportsAreNeverWorse(@ForAll long seed) {
        Scenario blind = RandomScenarios.twoUsers(seed);

        assertAscending(
                blind,
                blind.withReports(new Reports(0, List.of(12.0))),
                blind.withReports(LEVELS),
                blind.withReports(Reports.unquantised(0)));
        assertThat(worth(blind.withReports(Reports.unquantised(2)))).isEqualTo(worth(blind));
    }

    @Property(tries = 25, seed = "2")
    void fresherReportsAreNeverWorse(@ForAll long seed) {
        Scenario hidden = RandomScenarios.twoUsers(seed).withFading(MARKOV);
        Scenario late = hidden.withReports(Reports.unquantised(1));

        assertAscending(late, hidden.withReports(Reports.unquantised(0)));
        assertThat(new ExactScorer(hidden)
                        .score(new ExactSolver(hidden).policyAt(12))
                        .lagrangian(hidden.problem(), new double[] {12}))
                .isLessThanOrEqualTo(worth(late) + 1e-9);
    }

    @Property(tries = 25, seed = "3")
    void residualInterferenceNeverHelps(@ForAll long seed, @ForAll boolean shortPackets) {
        Scenario base = RandomScenarios.twoUsers(seed);

        assertAscending(DoubleStream.of(0.3, 0.02, 0)
                .mapToObj(residual -> base.withReception(new Reception(residual, shortPackets)))
                .toArray(Scenario[]::new));
    }

    @Property(tries = 25, seed = "4")
    void aListOfOneDistanceIsThatDistance(@ForAll long seed) {
        Scenario fixed = RandomScenarios.twoUsers(seed).withGains(LAW.gain(30), LAW.gain(70));

        assertThat(worth(fixed.withSiting(0, Siting.list(LAW, 30)).withSiting(1, Siting.list(LAW, 70))))
                .isCloseTo(worth(fixed), within(1e-9));
    }

    static Stream<Scenario> mixtures() {
        Scenario two = RandomScenarios.twoUsers(5);
        Scenario three = RandomScenarios.of(
                6,
                2,
                4,
                List.of(0, 1, 2),
                List.of(List.of(0.1, 0.3, 0.6), List.of(0.6, 0.3, 0.1), List.of(0.2, 0.8, 0.0)));
        Mobility traffic = new Mobility(List.of(new double[] {20, 25, 90}, new double[] {60, 110}, new double[] {40}));
        return Stream.of(
                two.withReports(LEVELS),
                two.withReports(Reports.unquantised(0)),
                two.withFading(MARKOV),
                two.withFading(MARKOV).withReports(Reports.unquantised(1)),
                two.withReception(new Reception(0.05, true)),
                two.withFading(Fading.empirical(-9, -2, 0, 3))
                        .withReception(new Reception(0, true))
                        .withReports(LEVELS),
                two.withSiting(0, Siting.range(LAW, 20, 90).withShadowing(4)),
                two.withMobility(traffic, LAW),
                two.withFading(Fading.gaussMarkov(20, 5.9e9, 1e-3)).withReports(Reports.unquantised(1)),
                three.withReports(LEVELS)
                        .withSiting(1, Siting.list(LAW, 20, 60, 60))
                        .withReception(new Reception(0.02, true)),
                three.withFading(MARKOV)
                        .withReports(Reports.unquantised(1))
                        .withSiting(0, Siting.list(LAW, 25, 70))
                        .withReception(new Reception(0.01, false)));
    }

    @ParameterizedTest
    @MethodSource("mixtures")
    void simulatingTheOptimalPolicyAgreesWithItsScore(Scenario scenario) {
        Solution solution = new ExactSolver(scenario).optimal();
        Score score = solution.score();
        if (ExactScorer.applies(scenario, solution.policy())) {
            score = new ExactScorer(scenario).score(solution.policy());
        }
        if (Optimality.of(scenario) == Optimality.EXACT) {
            assertThat(score.throughput()).isCloseTo(solution.score().throughput(), within(1e-9));
            assertThat(score.outage()).containsExactly(solution.score().outage(), within(1e-9));
        }

        assertSimulated(scenario, solution.policy(), score, solution.throughputError());
    }

    @ParameterizedTest
    @CsvSource({"false, 1, 0", "false, 3, 0", "true, 0, 1", "true, 1, 0", "true, 2, 1"})
    void anyPolicyOverFiniteObservationsIsScoredExactly(boolean markov, int delay, int memory) {
        Scenario base = RandomScenarios.twoUsers(7).withReports(new Reports(delay, List.of(10.0, 17.0)));
        Scenario scenario = markov ? base.withFading(MARKOV) : base;
        ActionTable actions = scenario.problem().actions();
        History history = History.of(
                scenario.problem(),
                memory,
                IntStream.range(0, 2 * actions.size())
                        .map(at -> actions.rate(at / 2, at % 2))
                        .toArray());
        Mixture policy = Mixture.of(
                scenario.problem(),
                history,
                (state, code) -> Math.floorMod(Seeds.derive(state.hashCode(), code), actions.size()));

        assertThat(ExactScorer.applies(scenario, policy)).isTrue();
        assertSimulated(scenario, policy, new ExactScorer(scenario).score(policy), 0);
    }

    static void assertSimulated(Scenario scenario, Mixture policy, Score score, double error) {
        Tally tally = new Episodes(new NomaEnvironment(scenario), policy.history(), 1024, 1)
                .play(120_000, new MixturePlayer(Transfer.to(scenario, policy), Seeds.stream(2)));

        double[] ends = tally.estimate(1e-4).throughputInterval();
        assertThat(score.throughput()).isBetween(ends[0] - error, ends[1] + error);
        IntStream.range(0, score.costs().length)
                .forEach(limit -> assertThat(score.costs()[limit])
                        .isBetween(tally.lowerCost(limit, 1e-4), tally.upperCost(limit, 1e-4)));
        assertThat(tally.score().throughputs()).containsExactly(score.throughputs(), within(0.03 + error));
        assertThat(tally.score().energyJoules()).isCloseTo(score.energyJoules(), withinPercentage(1));
    }
}
