package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Score;

/** Values computed independently, in NumPy and SciPy. */
class ReferenceValuesTest {
    private static final Scenario PAPER = Scenarios.example("paper");

    private static ExactSolver solver(String name) {
        return switch (name) {
            case "1>2" -> new ExactSolver(PAPER, ActionFilter.order(List.of(0, 1)));
            case "2>1" -> new ExactSolver(PAPER, ActionFilter.order(List.of(1, 0)));
            case "oma" -> new ExactSolver(PAPER, ActionFilter.oneUserPerSlot());
            case "nakagami" -> new ExactSolver(PAPER.withFading(Fading.nakagami(2)));
            case "rician" -> new ExactSolver(PAPER.withFading(Fading.rician(3)));
            default -> new ExactSolver(Scenarios.example(name));
        };
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
    paper,      9.029479517, 30.4530021, 7.96130852,  0.0649239508
    1>2,        4.977854995, 12.1351798, 4.00590363,  0.019906307
    2>1,        7.836327719, 30.8001472, 7.29109478,  0.0822977166
    oma,        1.497370240, 16.0023851, 0.100470885, 0.0127068032
    nakagami,  10.528583660, 6.07795209, 10.014813,   0.0154697811
    rician,    10.424114343, 6.17256302, 10.030531,   0.0362366403
    road,      14.212296373, 34.9765804, 14.1386868,  0.00789546046
    urllc,     17.383119049, 9719.99637, 17.3817613,  9.86031025e-6
    long,     136.165737438, 500.499126, 135.980151,  0.000629197159
    """)
    void oneReliableUser(String name, double optimum, double multiplier, double bisected, double bisectedOutage) {
        Solution optimal = solver(name).optimal();
        Solution bisection = solver(name).bisection();
        assertThat(optimal.score().throughput()).isCloseTo(optimum, within(1e-6));
        assertThat(optimal.multipliers()[0]).isCloseTo(multiplier, withinPercentage(1e-4));
        assertThat(optimal.policy().components()).hasSizeLessThanOrEqualTo(2);
        assertThat(bisection.score().throughput()).isCloseTo(bisected, within(1e-6));
        assertThat(bisection.score().outage()[0]).isCloseTo(bisectedOutage, withinPercentage(1e-5));
    }

    @ParameterizedTest
    @CsvSource({
        "0, 15.899516854",
        "5, 11.399516854",
        "10, 9.719865084",
        "20, 9.317246549",
        "50, 9.715110975",
        "100, 12.570385607"
    })
    void dualFunction(double multiplier, double value) {
        assertThat(solver("paper").scoreAt(multiplier).lagrangian(PAPER.problem(), new double[] {multiplier}))
                .isCloseTo(value, within(1e-6));
    }

    @Test
    void anUnreachableLimitComesWithTheLowestOutage() {
        ExactSolver solver = new ExactSolver(PAPER.withMaxOutages(0.01));
        for (Solution solution : List.of(solver.optimal(), solver.bisection(), solver.subgradient(5, 1e-3, 50))) {
            assertThat(solution.feasible()).isFalse();
            assertThat(solution.lowestOutage()[0]).isCloseTo(0.0127068032, within(1e-10));
        }
    }

    @Test
    void thirteenOfThePapersActionsMatter() {
        assertThat(solver("paper").usefulActionCount()).isEqualTo(13);
    }

    @ParameterizedTest
    @CsvSource({"three, 11.536062453, 4.89651 3.73110", "platoon, 35.245833783, 4.07172 3.95470 5.48577 5.40900"})
    void severalReliableUsers(String name, double optimum, String multipliers) {
        Scenario scenario = Scenarios.example(name);
        Solution solution = solver(name).optimal(2);
        Score rescored = new ExactScorer(scenario).score(solution.policy());
        assertThat(rescored.throughput()).isCloseTo(optimum, within(1e-6));
        assertThat(rescored.keepsLimits(scenario.problem())).isTrue();
        assertThat(solution.multipliers())
                .containsExactly(
                        Arrays.stream(multipliers.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-4));
        assertThat(solution.dualityGap()).isLessThan(1e-6);
        assertThat(solution.policy().components())
                .hasSizeLessThanOrEqualTo(scenario.problem().limitCount() + 1);
        assertThat(solver(name).optimal(1).score()).usingRecursiveComparison().isEqualTo(solution.score());
    }

    @Test
    void subgradientStepsStopWithinTheirTolerance() {
        Solution solution = solver("three").subgradient(5, 1e-3, 300);
        assertThat(solution.score().throughput()).isBetween(11.536062453 * 0.999, 11.536062454);
        assertThat(solution.score().throughput() + solution.dualityGap()).isGreaterThan(11.536062452);
    }

    @Test
    void tenTimesTheLongHorizon() {
        Scenario base = Scenarios.example("long");
        List<User> users = base.problem().users();
        Problem problem = new Problem(
                500,
                List.of(User.reliable(1500, 0.001, users.get(0).rates()), users.get(1)),
                2,
                base.problem().powerSplits());
        assertThat(new ExactSolver(new Scenario(
                                "longer",
                                problem,
                                base.slotSeconds(),
                                base.bandwidthHz(),
                                base.powerDbm(),
                                base.links()))
                        .optimal()
                        .score()
                        .throughput())
                .isCloseTo(1373.234456, within(1e-6));
    }
}
