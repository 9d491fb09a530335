package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.Direction;
import org.nomarl.env.Problem;
import org.nomarl.env.Traffic;
import org.nomarl.env.User;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;

/** Traffic, ages and weights, against values computed independently in NumPy and SciPy, and against the literature. */
class TrafficValuesTest {
    private static Scenario changed(Scenario scenario, int slots, BiFunction<Integer, User, User> change) {
        Problem problem = scenario.problem().withUsers(change);
        return scenario.withProblem(new Problem(
                slots, problem.users(), problem.actions().superposedUsers(), problem.powerSplits(), problem.band()));
    }

    /** One user a slot gets one packet, with these probabilities. */
    private static Scenario onOffLink(int slots, List<User> users, double... successes) {
        return new Scenario(
                "on-off",
                new Problem(slots, users, 1, List.of(List.of(1.0))),
                1e-3,
                1e6,
                30,
                Arrays.stream(successes)
                        .mapToObj(success -> new Link(-1e-10 / Math.log(success), -70, 1000, Fading.rayleigh()))
                        .toList());
    }

    private static Scenario ages(int slots) {
        User user = User.status(Double.POSITIVE_INFINITY, List.of(0, 1)).withWeight(0.5);
        return onOffLink(slots, List.of(user, user), 0.9, 0.3);
    }

    private static Scenario named(String name) {
        Scenario alerts = Scenarios.example("alerts");
        Problem problem = alerts.problem();
        return switch (name) {
            case "gap" ->
                changed(
                        alerts,
                        30,
                        (user, own) -> user == 1
                                ? own.withTraffic(Traffic.bernoulli(0.5, 3).withMinGap(4))
                                : own);
            case "subchannels" ->
                changed(
                        alerts.withProblem(problem.withBand(problem.band().withSubchannels(2))),
                        15,
                        (user, own) -> own);
            case "up" ->
                alerts.withProblem(new Problem(
                        30,
                        problem.users(),
                        2,
                        List.of(List.of(1.0, 1.0), List.of(1.0, 0.1), List.of(0.1, 1.0)),
                        problem.band().withDirection(Direction.UPLINK)));
            case "messages" ->
                new Scenario(
                        "messages",
                        new Problem(
                                30,
                                problem.users().stream()
                                        .limit(2)
                                        .map(own -> own.withMaxOutage(1).withWeight(1))
                                        .toList(),
                                2,
                                problem.powerSplits()),
                        1e-3,
                        1e6,
                        30,
                        alerts.links().subList(0, 2));
            case "flows90" -> changed(Scenarios.example("flows"), 90, (user, own) -> own);
            case "weight" ->
                changed(
                        Scenarios.example("lanes"),
                        4,
                        (user, own) -> user == 3 ? own.withWeight(2) : own.withMinThroughput(0));
            case "period" ->
                changed(
                        Scenarios.example("road"),
                        10,
                        (user, own) -> own.reliable() ? own.withTraffic(Traffic.periodic(10)) : own);
            case "ages" -> ages(60);
            default -> Scenarios.example(name);
        };
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            alerts, 101.567283167, 103.103584828
            gap, 103.479444798, 103.968584399
            subchannels, 58.753137874, 58.753137874
            up, 69.393311039, 73.059811613
            messages, 12.993874273, 12.997427937
            updates, 80.873471221, 83.917886079
            flows, 31.982054289, 32.692250473
            flows90, 48.275933808, 49.374947103
            weight, 32.079034261, 32.079946267
            period, 14.212296373, 14.212296373
            ages, -3.156349896, NaN
            junction, NaN, 998.167038
            """)
    void optimaAndBounds(String name, double optimum, double relaxation) {
        Scenario scenario = named(name);
        double bound = new PricedSolver(scenario, ActionFilter.all(), 0.05, 1)
                .bound()
                .orElseThrow()
                .throughput();

        if (!Double.isNaN(relaxation)) {
            // With several subchannels the reference lets a slot's schedule be fractional, so ours may be a little
            // lower.
            assertThat(bound)
                    .isBetween(
                            relaxation * (scenario.problem().subchannels() > 1 ? 0.995 : 1 - 1e-9), relaxation * 1.001);
        }
        if (!Double.isNaN(optimum)) {
            Solution solution = new ExactSolver(scenario).optimal();
            Score rescored = new ExactScorer(scenario).score(solution.policy());
            assertThat(solution.score().objective()).isCloseTo(optimum, within(1e-6));
            assertThat(rescored.objective()).isCloseTo(optimum, within(1e-6));
            assertThat(rescored.keepsLimits(scenario.problem())).isTrue();
            assertThat(bound).isGreaterThan(optimum - 1e-6);
        }
    }

    /** Deng, Wang, Chen and Zhao's steady state, in packets per slot, is what 30 more slots add to a long episode. */
    @ParameterizedTest
    @CsvSource({"1, 1, 0.322840, 0.220289", "0.1, 0.9, 0.290080, 0.226930", "0.9, 0.1, 0.330667, 0.200813"})
    void timelyFlowsReachThePublishedSteadyState(double first, double second, double ofFirst, double ofSecond) {
        Function<Integer, double[]> onTime = slots -> {
            Scenario scenario = changed(
                    Scenarios.example("flows"), slots, (user, own) -> own.withWeight(user == 0 ? first : second));
            double[] outage = new ExactSolver(scenario).optimal().score().outage();
            return scenario.problem().processes().stream()
                    .mapToDouble(process -> process.meanMessages() * (1 - outage[process.index()]) / 30)
                    .toArray();
        };

        assertThat(MathArrays.ebeSubtract(onTime.apply(90), onTime.apply(60)))
                .containsExactly(new double[] {ofFirst, ofSecond}, within(2e-6));
    }

    @Test
    void theLeastMeanAgeInTheSteadyState() {
        IntToDoubleFunction summed =
                slots -> -slots * new ExactSolver(ages(slots)).optimal().score().objective();

        assertThat((summed.applyAsDouble(120) - summed.applyAsDouble(90)) / 30).isCloseTo(3.292565, within(1e-6));
    }

    @Test
    void fourUsersCanShareHouBorkarAndKumarsOutageAndNoLess() {
        DoublePredicate feasible = limit -> new ExactSolver(onOffLink(
                        8, Collections.nCopies(4, User.reliable(1, limit, List.of(0, 1))), 0.7, 0.7, 0.7, 0.7))
                .optimal()
                .feasible();

        assertThat(feasible.test(0.01765396)).isTrue();
        assertThat(feasible.test(0.01765394)).isFalse();
    }

    /** A tiny weight makes the single message a queue, whose dynamics are written apart from the payload's. */
    @Test
    void aQueueOfOneMessageIsThePayload() {
        Scenario queued =
                changed(Scenarios.example("road"), 10, (user, own) -> own.reliable() ? own.withWeight(1e-9) : own);
        Solution ofQueue = new ExactSolver(queued).optimal();
        Solution ofPayload = new ExactSolver(Scenarios.example("road")).optimal();

        assertThat(queued.problem().hasTraffic()).isTrue();
        assertThat(ofQueue.score().objective()).isCloseTo(ofPayload.score().objective(), within(1e-7));
        assertThat(ofQueue.multipliers()).containsExactly(ofPayload.multipliers(), within(1e-4));
    }

    @Test
    void noDroppingLeavesNoMessageUnsent() {
        Scenario loose = Scenarios.example("alerts").withMaxOutages(0.2, 0.2);
        Solution restricted = new ExactSolver(loose).withoutDropping().optimal();

        assertThat(Dropping.dropped(
                        loose.problem(), new ExactSolver(loose).optimal().score()))
                .isNotEmpty();
        assertThat(restricted.feasible()).isTrue();
        assertThat(Dropping.dropped(loose.problem(), new ExactScorer(loose).score(restricted.policy())))
                .isEmpty();
    }
}
