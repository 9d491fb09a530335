package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.models.Policy;

/** Quick counts of wrong confirmations, on logs that are hard in different ways. */
class LogPromiseTest {
    private static final Scenario ROAD = Trials.ROAD;

    /** In a share of the slots, the scheduler sees the gains and takes the first of eight random actions that works. */
    private static LogSummary adapted(double share, boolean marked, int slots, long seed) {
        Receiver receiver = new Receiver(ROAD);
        Random random = new Random(Seeds.derive(seed));
        List<LoggedSlot> log = new ArrayList<>();
        for (int row = 0; row < slots; row++) {
            double[] gains = {random.nextExponential(), random.nextExponential()};
            boolean blind = random.nextDouble() >= share;
            int action = random.nextInt(ROAD.problem().actionCount());
            for (int tries = 1; !blind && tries < 8 && receiver.acks(action, gains) != 3; tries++) {
                action = random.nextInt(ROAD.problem().actionCount());
            }
            log.add(new LoggedSlot(
                    row / 10 + 1, row % 10 + 1, action, receiver.acks(action, gains), List.of(), blind || !marked));
        }
        return LogSummary.of(log, ROAD.problem());
    }

    private static TrainingResult train(Scenario scenario, LogSummary log, long seed) {
        return Trainer.of("fqi", Trials.settings("seed", seed, "rounds", 20, "bags", 2))
                .train(scenario.problem(), log, TrainingListener.silent());
    }

    /** At a true rate of 1%, three of forty happen less than once in a hundred. */
    private static List<TrainingResult> assertPromise(
            Scenario scenario, int leastConfirmed, LongFunction<LogSummary> logs) {
        List<TrainingResult> confirmed = LongStream.rangeClosed(1, 40)
                .parallel()
                .mapToObj(seed -> train(scenario, logs.apply(seed), seed))
                .filter(TrainingResult::confirmed)
                .toList();
        assertThat(confirmed).hasSizeGreaterThanOrEqualTo(leastConfirmed);
        assertThat(confirmed)
                .filteredOn(result -> !Trials.exactly(scenario, result.policy()).keepsLimits(scenario.problem()))
                .hasSizeLessThan(3);
        return confirmed;
    }

    /** A learner that gave up all throughput would keep the promise too. */
    private static void assertPromiseAndShare(int leastConfirmed, double median, LongFunction<LogSummary> logs) {
        double[] shares = assertPromise(ROAD, leastConfirmed, logs).stream()
                .mapToDouble(Trials::confirmedShareOfRoad)
                .sorted()
                .toArray();
        assertThat(shares[shares.length / 2]).isGreaterThan(median);
    }

    @Test
    void uniformLogs() {
        assertPromiseAndShare(30, 0.88, seed -> Trials.randomLog(ROAD, 100_000, seed));
    }

    @Test
    @Tag("long")
    void logsOfAGoodPolicy() {
        Policy good =
                Trials.train(ROAD, "q-learning").policy().components().get(0).policy();
        assertPromiseAndShare(20, 0.95, seed -> Trials.log(ROAD, good, 0.3, 100_000, seed));
    }

    @Test
    @Tag("long")
    void markedLogsOfASchedulerThatSawTheChannel() {
        assertPromiseAndShare(30, 0.88, seed -> adapted(0.5, true, 150_000, seed));
    }

    @Test
    void nearTiesThatAllJustBreakTheLimit() {
        Scenario ties = ROAD.withProblem(new Problem(
                        1,
                        List.of(User.reliable(1, 0.02, List.of(1)), User.throughput(List.of(1))),
                        2,
                        IntStream.range(0, 51)
                                .mapToObj(step -> List.of(0.79377 - step * 1e-6, 0.20623 + step * 1e-6))
                                .toList()))
                .withGains(3e-8, 3e-8);
        assertPromise(ties, 0, seed -> Trials.randomLog(ties, 100_000, seed));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 0.6, 0.9, 1})
    void anUnmarkedLogOfSuchASchedulerIsWarnedOf(double share) {
        assertThat(adapted(share, false, 100_000, 1).warnings())
                .anyMatch(warning -> warning.contains("saw the channel"));
    }

    @Test
    void aBlindSchedulerIsNot() {
        assertThat(LongStream.rangeClosed(1, 20)
                        .mapToObj(seed -> adapted(0, false, 100_000, seed).warnings()))
                .allMatch(List::isEmpty);
    }
}
