package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/** The form in which each user's values are learned alone. */
class PerUserTest {
    private static final Scenario PLATOON = Scenarios.example("platoon");
    private static final double OPTIMUM = 35.245833783;

    @TempDir
    Path folder;

    private static double share(TrainingResult result) {
        Score truth = Trials.exactly(PLATOON, result.policy());
        return result.perUser() && result.confirmed() && truth.keepsLimits(PLATOON.problem())
                ? truth.throughput() / OPTIMUM
                : 0;
    }

    @Test
    @Tag("long")
    void aStoppedRunEndsAsAnUnbrokenOne() throws IOException {
        Trainer trainer = Trainer.of(
                "q-learning",
                Trials.settings("form", "per-user", "rounds", 40, "steps", 300_000, "checkpointSeconds", 0));
        TrainingResult whole = trainer.train(
                new NomaEnvironment(PLATOON),
                RunFolder.create(folder.resolve("whole"), PLATOON.toJson()),
                TrainingListener.silent());
        assertThatThrownBy(() -> trainer.train(
                        new NomaEnvironment(PLATOON),
                        RunFolder.create(folder.resolve("broken"), PLATOON.toJson()),
                        Trials.stoppingAt(0.7)))
                .hasMessage("stopped");
        trainer.train(
                new NomaEnvironment(PLATOON),
                RunFolder.resume(folder.resolve("broken"), PLATOON.toJson()),
                TrainingListener.silent());
        TrainingResult reread = trainer.train(
                new NomaEnvironment(PLATOON),
                RunFolder.resume(folder.resolve("whole"), PLATOON.toJson()),
                TrainingListener.silent());

        assertThat(share(whole)).isGreaterThan(0.97).isCloseTo(share(reread), within(1e-12));
        assertThat(folder.resolve("broken/policy.json")).hasSameBinaryContentAs(folder.resolve("whole/policy.json"));
    }

    /** Prices come from the counts either way. The frozen network is judged by its true score, whether or not it is confirmed. */
    @ParameterizedTest
    @CsvSource({"dqn, updates, 2000", "ppo, replayedSteps, 600000"})
    void aFrozenNetworkFallsFarShortOfTheTrainedOne(String agent, String effort, int amount) {
        DoubleFunction<TrainingResult> atRate = rate -> Trials.train(
                PLATOON,
                agent,
                "form",
                "per-user",
                "rounds",
                40,
                "steps",
                300_000,
                effort,
                amount,
                "learningRate",
                rate);

        assertThat(share(atRate.apply(1e-3))).isGreaterThan(0.97);
        assertThat(Trials.exactly(PLATOON, atRate.apply(1e-9).policy()))
                .satisfiesAnyOf(
                        frozen -> assertThat(frozen.throughput()).isLessThan(0.7 * OPTIMUM),
                        frozen -> assertThat(frozen.worstLimitUse(PLATOON.problem()))
                                .isGreaterThan(5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fqi", "cql"})
    @Tag("long")
    void aLogOfTenUsersIsLearnedAndScored(String agent) {
        Scenario rush = Scenarios.example("rush").withMaxOutages(0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1);
        TrainingResult result = Trainer.of(
                        agent,
                        agent.equals("cql") ? Trials.settings("updates", 600, "hiddenUnits", 48) : Trials.settings())
                .train(rush.problem(), Trials.randomLog(rush, 400_000, 1), TrainingListener.silent());
        Score truth = Trials.simulated(rush, result.policy(), 20_000);
        double[] ends = Trials.randomLog(rush, 200_000, 2)
                .estimate(result.policy(), 0.99)
                .throughputInterval();

        assertThat(result.confirmed() && result.perUser() && truth.keepsLimits(rush.problem()))
                .as(result.advice())
                .isTrue();
        assertThat(truth.throughput()).isGreaterThan(0.9 * 45.47).isBetween(ends[0], ends[1]);
    }

    @Test
    void aLogWithoutMissesDoesNotRuleOutAnOutageOfNothing() {
        Scenario clear = Scenarios.example("rush")
                .withGains(DoubleStream.generate(() -> 1e3).limit(10).toArray());
        Problem problem = clear.problem();
        IntUnaryOperator twoPacketsFor = user -> IntStream.range(0, problem.actionCount())
                .filter(action -> problem.transmission(action).signals().stream()
                        .map(signal -> signal.user() == user && signal.rate() == 2)
                        .toList()
                        .equals(List.of(true)))
                .max()
                .orElseThrow();
        int first = twoPacketsFor.applyAsInt(0);
        int second = twoPacketsFor.applyAsInt(1);
        Mixture justInTime = Mixture.of(problem, (state, history) -> state.slotsLeft() <= 2 ? first : second);

        double[] ends = Trials.randomLog(clear, 100_000, 1)
                .estimate(justInTime, 0.5)
                .outageIntervals()
                .get(0);

        assertThat(Trials.simulated(clear, justInTime, 1000).outage()[0]).isZero();
        assertThat(ends[0]).isZero();
        assertThat(ends[1]).isStrictlyBetween(0.0, 0.1);
    }

    @Test
    void aLogIsRefutedWhereThePartnerMatters() {
        Problem problem = Scenarios.example("rush").problem();
        Random random = new Random(1);
        LogSummary log = LogSummary.of(
                IntStream.range(0, 100_000)
                        .mapToObj(row -> {
                            int action = random.nextInt(problem.actionCount());
                            long acks = (problem.transmission(action).users() & 2) == 0
                                    ? random.nextLong()
                                    : random.longs(2).reduce(-1L, (both, bits) -> both & bits);
                            return new LoggedSlot(
                                    row / problem.slots(),
                                    row % problem.slots() + 1,
                                    action,
                                    acks & problem.transmission(action).served());
                        })
                        .toList(),
                problem);

        assertThat(log.warnings()).anyMatch(warning -> warning.contains("whether its partner is user"));
    }
}
