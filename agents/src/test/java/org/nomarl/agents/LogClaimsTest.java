package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;

/** Logs on which a result was once confirmed, wrong and without a warning. */
class LogClaimsTest {
    private static final Scenario REPORTED = Trials.ROAD.withReports(Reports.unquantised(0));

    private static List<LoggedSlot> played(
            Scenario scenario, int slots, long seed, BiFunction<State, Random, Integer> choosing, double blindShare) {
        Environment environment = new NomaEnvironment(scenario);
        Random random = new Random(Seeds.derive(seed));
        State state = environment.reset(seed);
        List<LoggedSlot> log = new ArrayList<>();
        for (int row = 0; row < slots; row++) {
            int action = choosing.apply(state, random);
            Step step = environment.step(action);
            log.add(new LoggedSlot(
                    row / 10 + 1,
                    row % 10 + 1,
                    action,
                    step.acks(),
                    Arrays.stream(state.features()).boxed().toList(),
                    random.nextDouble() < blindShare));
            state = step.state().slotsLeft() == 0 ? environment.reset() : step.state();
        }
        return log;
    }

    private static List<LoggedSlot> random(Scenario scenario, int slots, long seed, double blindShare) {
        return played(
                scenario,
                slots,
                seed,
                (state, random) -> random.nextInt(scenario.problem().actionCount()),
                blindShare);
    }

    @Test
    @Tag("long")
    void choicesThatFollowAReportWithinItsIntervalAreBoundedForThat() {
        Receiver receiver = new Receiver(REPORTED);
        Problem problem = REPORTED.problem();
        Policy adapting = (state, history) -> {
            double[] gains = IntStream.range(0, 2)
                    .mapToDouble(user -> Decibels.toLinear(state.feature(user)) / REPORTED.meanSnr(user))
                    .toArray();
            return IntStream.range(0, problem.actionCount())
                    .boxed()
                    .filter(action -> receiver.acks(action, gains) == 3)
                    .max(Comparator.comparingInt(action -> problem.transmission(action).signals().stream()
                            .mapToInt(signal -> signal.rate() * (signal.isReliable() ? 3 : 1))
                            .sum()))
                    .orElseThrow();
        };
        LogSummary log = LogSummary.of(
                played(
                        REPORTED,
                        30_000,
                        1,
                        (state, random) -> random.nextDouble() < 0.2
                                ? random.nextInt(problem.actionCount())
                                : adapting.action(state, 0),
                        1),
                problem);

        TrainingResult result =
                Trainer.of("fqi", Trials.settings("rounds", 20)).train(problem, log, TrainingListener.silent());
        Score truth = Trials.simulated(REPORTED, result.policy(), 50_000);

        assertThat(result.warnings()).anyMatch(warning -> warning.contains("follow its unquantised reports"));
        assertThat(truth.outage()[0]).isLessThan(result.outageBounds()[0]);
        assertThat(LogSummary.of(random(REPORTED, 50_000, 2, 1), problem).warnings())
                .isEmpty();
    }

    @Test
    void memoryIsFoundFromFewBlindRowsOrElseSaidToBeUnchecked() {
        Scenario jam = Scenarios.example("jam");

        assertThat(LogSummary.of(random(jam, 300_000, 1, 0.05), jam.problem()).correlationWarning())
                .isPresent();
        assertThat(LogSummary.of(random(jam, 3_000, 1, 0.05), jam.problem()).assumption())
                .contains("unchecked");
    }

    @ParameterizedTest
    @ValueSource(strings = {"twice", "overlapping", "shuffled"})
    void repeatsCountOnce(String how) {
        List<LoggedSlot> log = random(Trials.ROAD, 30_000, 1, 1);
        List<LoggedSlot> all = new ArrayList<>(log.subList(0, how.equals("overlapping") ? 20_000 : 30_000));
        log.subList(how.equals("overlapping") ? 10_000 : 0, 30_000)
                .forEach(row -> all.add(
                        how.equals("overlapping")
                                ? new LoggedSlot(row.episode() + 7777, row.slot(), row.action(), row.acks())
                                : row));
        if (how.equals("shuffled")) {
            Collections.shuffle(all, new Random(1));
        }
        LogSummary summary = LogSummary.of(all, Trials.ROAD.problem());

        assertThat(summary.slots()).isEqualTo(30_000);
        assertThat(summary.warnings()).anyMatch(warning -> warning.contains("repeat earlier ones"));
    }

    @Test
    void separateLogsOfOnePolicyAreNoRepeats() {
        Policy good = Trials.train(Trials.ROAD, "q-learning")
                .policy()
                .components()
                .get(0)
                .policy();
        List<LoggedSlot> all = LongStream.rangeClosed(1, 3)
                .boxed()
                .flatMap(
                        seed -> played(Trials.ROAD, 50_000, seed, (state, random) -> good.action(state, 0), 1).stream())
                .toList();

        assertThat(LogSummary.of(all, Trials.ROAD.problem()).slots()).isEqualTo(150_000);
    }
}
