package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.experiments.internal.chart.Schedule;
import org.nomarl.experiments.internal.comparison.Delays;
import org.nomarl.experiments.internal.comparison.Entry;
import org.nomarl.experiments.internal.comparison.Findings;
import org.nomarl.experiments.internal.comparison.Schedules;
import org.nomarl.experiments.internal.report.ComparisonReport;
import org.nomarl.experiments.internal.report.ReportFiles;
import org.nomarl.models.Mixture;

/** The pictures of latencies, ages and schedules with traffic. */
class TrafficChartsTest {
    /** A slot succeeds with probability 0.8 at this gain. */
    private static final String LINK = "gain: 4.481420117724551e-10, noiseDbm: -70, packetBits: 1000, rates: [0, 1]";

    @TempDir
    Path folder;

    private void compare(String... users) throws IOException {
        Path scenario = Files.writeString(
                folder.resolve("cell.yaml"),
                "{slots: 6, slotSeconds: 0.001, bandwidthHz: 1000000, powerDbm: 30, superposedUsers: 1, powerSplits: [[1]], users: ["
                        + Arrays.stream(users)
                                .map(user -> "{" + user + ", " + LINK + "}")
                                .collect(Collectors.joining(", "))
                        + "]}");
        Cli.json("compare", scenario, "--agents", "none", "--baselines", "optimal", "--out", folder);
    }

    /** The heights of the chart's series whose name starts so. */
    private double[] series(String chart, String name) throws IOException {
        return Files.readAllLines(folder.resolve(chart + ".csv")).stream()
                .filter(line -> line.startsWith(name))
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[2]))
                .toArray();
    }

    @Test
    void aUserWhoIsAlwaysServedHasAGeometricLatency() throws IOException {
        compare("kind: reliable, packets: 1, weight: 1, traffic: {period: 3}");

        assertThat(series("latency-user-1", "optimal")).containsExactly(new double[] {0.8, 0.96, 0.992}, within(1e-6));
        assertThat(series("latency-user-1", "limit")).isEmpty();
    }

    @Test
    void aUserWhoIsAlwaysServedAgesOnlyByItsFailures() throws IOException {
        compare("kind: status, weight: 1, maxMeanAge: 3");

        double[] ages = {1, 1.2, 1.24, 1.248, 1.2496, 1.24992};
        assertThat(series("age-user-1", "optimal")).containsExactly(ages, within(1e-6));
        assertThat(series("age-user-1", "limit")).containsExactly(3);
        assertThat(series("age-by-user", "optimal"))
                .containsExactly(new double[] {Arrays.stream(ages).sum() / 6}, within(1e-6));
    }

    @Test
    void reportDrawsTheSamePicturesAgainAndOnlyStatedLimitsAppear() throws IOException {
        compare(
                "kind: status, weight: 1",
                "kind: reliable, packets: 1, weight: 1, traffic: {period: 3}",
                "kind: reliable, packets: [1, 2], maxOutage: 0.6, traffic: {probability: 0.5, deadline: 3}",
                "kind: reliable, packets: 1, maxOutage: 0.5");
        Map<Path, String> drawn = new HashMap<>();
        for (String chart : List.of("latency-user-3", "age-user-1", "age-by-user", "schedule-optimal")) {
            assertThat(folder.resolve(chart + ".pdf")).exists();
            for (Path file : List.of(folder.resolve(chart + ".svg"), folder.resolve(chart + ".csv"))) {
                drawn.put(file, Files.readString(file));
                Files.delete(file);
            }
        }

        Cli.json("report", folder);

        drawn.forEach(
                (file, text) -> assertThat(file).content(StandardCharsets.UTF_8).isEqualTo(text));
        assertThat(series("latency-user-3", "limit")).containsExactly(new double[] {0.4}, within(1e-9));
        assertThat(series("outage-by-user", "optimal")).containsExactly(new double[] {1, 1}, within(1e-4));
        assertThat(series("age-by-user", "limit")).isEmpty();
        // Only the files that a report is known to have are guarded from being overwritten.
        assertThat(folder.toFile().list((parent, name) -> name.endsWith(".svg")))
                .allMatch(name -> ReportFiles.in(folder).contains(folder.resolve(name)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"alerts", "flows", "junction"})
    void theScheduleShowsTheEnvironmentsArrivalsAndLosses(String example) {
        Scenario scenario = Scenarios.example(example);
        Problem problem = scenario.problem();
        List<LoggedSlot> log = new ArrayList<>();
        SimulatedLog.random(scenario, problem.slots(), 1).forEach(log::add);
        Set<List<Integer>> arrivals = new HashSet<>();
        Set<List<Integer>> losses = new HashSet<>();
        State state = problem.initialState(log.get(0).arrivals());
        for (int slot = 0; slot < log.size(); slot++) {
            LoggedSlot played = log.get(slot);
            double[] costs = problem.costs(state, played.played(problem), played.acks());
            for (int user = 0; user < problem.limitCount(); user++) {
                if (played.arrivals()[user] > 0) {
                    arrivals.add(List.of(user, slot, played.arrivals()[user]));
                }
                if (costs[user] > 0) {
                    losses.add(List.of(user, slot));
                }
            }
            state = problem.next(
                    state,
                    played.played(problem),
                    played.acks(),
                    slot + 1 < log.size() ? log.get(slot + 1).arrivals() : new int[0]);
        }

        Schedule schedule = Schedules.of(scenario, "random", Optional.empty(), 1);

        assertThat(schedule.rows().stream()
                        .flatMap(row -> row.messages().stream()
                                .map(message -> List.of(row.user(), message.arrival(), message.packets()))))
                .containsExactlyInAnyOrderElementsOf(arrivals);
        assertThat(schedule.rows().stream()
                        .flatMap(row -> row.messages().stream()
                                .filter(message -> message.fate() != Schedule.Fate.DELIVERED)
                                .map(message -> List.of(row.user(), message.deadline()))))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(losses);
    }

    @Test
    void onlyAMessageWithoutAnyTransmissionIsDropped() {
        Scenario alerts = Scenarios.example("alerts");
        Problem problem = alerts.problem();
        int onePacket = action(
                problem,
                signals -> signals.size() == 1
                        && signals.get(0).user() == 0
                        && signals.get(0).rate() == 1);
        int nothing = action(problem, List::isEmpty);
        // The second message of user 1 has three packets, and gets one slot.
        Mixture policy = Mixture.of(problem, (state, history) -> state.slotsLeft() == 25 ? onePacket : nothing);

        Schedule schedule = Schedules.of(alerts, "once", Optional.of(policy), 1);

        assertThat(schedule.rows().get(0).messages().subList(0, 3))
                .containsExactly(
                        new Schedule.Message(0, 3, 3, Schedule.Fate.DROPPED),
                        new Schedule.Message(5, 8, 3, Schedule.Fate.LOST),
                        new Schedule.Message(10, 13, 3, Schedule.Fate.DROPPED));
    }

    private static int action(Problem problem, Predicate<List<Signal>> wanted) {
        return IntStream.range(0, problem.actionCount())
                .filter(number -> wanted.test(problem.action(number).signals()))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void manyUsersAreSimulatedAndPooledByDeadline() throws IOException {
        Scenario junction = Scenarios.example("junction");
        Problem problem = junction.problem();
        int toUser4 = action(
                problem,
                signals -> signals.size() == 1
                        && signals.get(0).user() == 3
                        && signals.get(0).rate() == 2);
        Mixture policy = Mixture.of(problem, (state, history) -> toUser4);
        Entry entry = new Entry(
                "heuristic",
                1,
                Optional.of(Evaluator.simulate(junction, policy, 20, 1)),
                Optional.empty(),
                new double[0],
                List.of(),
                "");
        Delays delays = Delays.of(junction, entry, policy, 20);

        ComparisonReport.write(
                new Findings(
                        "junction",
                        problem,
                        "",
                        new Table("user"),
                        "",
                        1,
                        Yardstick.NONE,
                        List.of(),
                        List.of(entry),
                        List.of(),
                        List.of(),
                        List.of(delays)),
                folder);

        assertThat(delays.exact()).isFalse();
        assertThat(series("age-user-23", "heuristic"))
                .containsExactly(IntStream.rangeClosed(1, 50).asDoubleStream().toArray(), within(1e-9));
        // Of the messages with a deadline of 6, only those of user 4 are delivered.
        double messages = problem.reliableProcesses().stream()
                .filter(process -> process.deadline(50) == 6)
                .mapToDouble(UserProcess::meanMessages)
                .sum();
        assertThat(series("latency-deadline-6", "heuristic")[5]).isCloseTo(5 / messages, within(1e-6));
        assertThat(series("latency-deadline-10", "heuristic")).hasSize(10).containsOnly(0);
    }
}
