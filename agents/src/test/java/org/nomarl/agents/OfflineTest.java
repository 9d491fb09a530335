package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Action;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

class OfflineTest {
    private static final Scenario PAPER = Trials.PAPER;
    private static final Problem PROBLEM = PAPER.problem();

    private static TrainingResult train(String agent, LogSummary log, Problem problem, Object... settings) {
        return Trainer.of(agent, Trials.settings(settings)).train(problem, log, TrainingListener.silent());
    }

    @ParameterizedTest
    @CsvSource({"fqi, paper, 9.029479517, 0.92", "fqi, road, 14.212296373, 0.95", "fqi, three, 11.536062453, 0.95"})
    void aRandomLogGivesAGoodPolicyWithinTheLimit(String agent, String name, double optimum, double share) {
        Scenario scenario = Scenarios.example(name);
        TrainingResult result =
                train(agent, Trials.randomLog(scenario, 1_000_000, 1), scenario.problem(), "rounds", 30, "bags", 1);
        Score exact = Trials.exactly(scenario, result.policy());
        assertThat(result.confirmed()).isTrue();
        assertThat(exact.keepsLimits(scenario.problem())).isTrue();
        assertThat(exact.throughput() / optimum).isGreaterThan(share);
    }

    /** On {@code road}, unlike {@code paper}, the counts alone get nowhere near this. */
    @Test
    @Tag("long")
    void soDoesConservativeQLearningUnlessItsNetworkIsFrozen() {
        LogSummary log = Trials.randomLog(Trials.ROAD, 1_000_000, 2);
        DoubleUnaryOperator share = rate -> Trials.confirmedShareOfRoad(train(
                "cql",
                log,
                Trials.ROAD.problem(),
                "updates",
                rate < 1e-6 ? 100 : 1200,
                "rounds",
                20,
                "hiddenUnits",
                32,
                "batchSize",
                64,
                "learningRate",
                rate));

        assertThat(share.applyAsDouble(5e-3)).isGreaterThan(0.9);
        assertThat(share.applyAsDouble(1e-9)).isLessThan(0.45);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fqi", "cql"})
    void aLogWithoutASafeActionIsNeverConfirmed(String agent) {
        int bold = PROBLEM.actions().indexOf(new Action(List.of(1, 0), List.of(0.1, 0.9), List.of(4, 2)));
        LogSummary log = Trials.log(PAPER, (state, history) -> bold, 0.001, 100_000, 1);
        TrainingResult result = agent.equals("cql")
                ? train(agent, log, PROBLEM, "updates", 50, "rounds", 5)
                : train(agent, log, PROBLEM);
        assertThat(result.confirmed()).isFalse();
        assertThat(result.advice()).contains("covers 1 of 400 actions", "lacks");
        assertThat(log.uncoveredActions(result.policy())).isEmpty();
    }

    @Test
    void intervalsFromALogContainTheExactValues() {
        Mixture policy = Trials.train(PAPER, "q-learning").policy();
        Score exact = Trials.exactly(PAPER, policy);
        List<Estimate> estimates = IntStream.rangeClosed(1, 60)
                .mapToObj(seed -> Trials.randomLog(PAPER, 60_000, seed).estimate(policy, 0.95))
                .toList();
        assertThat(estimates)
                .filteredOn(estimate -> contains(estimate.throughputInterval(), exact.throughput())
                        && contains(estimate.outageIntervals().get(0), exact.outage()[0]))
                .hasSizeGreaterThanOrEqualTo(54);
        assertThat(estimates)
                .allMatch(estimate -> estimate.outageIntervals().get(0)[1]
                                - estimate.outageIntervals().get(0)[0]
                        < 0.2);
    }

    private static boolean contains(double[] interval, double value) {
        return interval[0] <= value && value <= interval[1];
    }

    @Test
    void aShortLogWithoutMissesLeavesDoubtAboutAnOutageThatTakesSeveral() {
        Scenario road = Scenarios.example("road");
        for (int seed = 1; seed <= 6; seed++) {
            LogSummary log = Trials.randomLog(road, 6_000, seed);
            TrainingResult result = train("fqi", log, road.problem().withMaxOutages(1e-5), "rounds", 15, "bags", 2);
            double outage = Trials.exactly(road, result.policy()).outage()[0];
            assertThat(result.confirmed()).isFalse();
            assertThat(result.outageBounds()[0]).isGreaterThan(outage);
            assertThat(Trials.randomLog(road, 6_000, 100 + seed)
                            .estimate(result.policy(), 0.99)
                            .outageIntervals()
                            .get(0)[1])
                    .isGreaterThan(outage);
        }
    }

    @Test
    void anActionThatTheLogLacksIsNamedAndCanBeAnything() {
        Action unseen = new Action(List.of(0, 1), List.of(1.0, 0.0), List.of(4, 0));
        Mixture policy =
                Mixture.of(PROBLEM, (state, history) -> PROBLEM.actions().indexOf(unseen));
        LogSummary log = Trials.log(PAPER, (state, history) -> 0, 0, 100, 1);
        assertThat(log.uncoveredActions(policy)).containsExactly(unseen);
        assertThat(log.estimate(policy, 0.95).outageIntervals().get(0)).containsExactly(0, 1);
    }

    @Test
    void onlyAChannelWithMemoryIsWarnedAbout() {
        assertThat(Trials.randomLog(Scenarios.example("jam"), 200_000, 1).correlationWarning())
                .get()
                .asString()
                .contains("correlated", "user 1");
        assertThat(IntStream.rangeClosed(1, 20)
                        .mapToObj(seed -> Trials.randomLog(PAPER, 100_000, seed).correlationWarning()))
                .allMatch(Optional::isEmpty);
    }
}
