package org.nomarl.env.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Environment;
import org.nomarl.env.EnvironmentContract;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.Traffic;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.ProblemFormat;
import org.nomarl.env.internal.tables.ObservationRows;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.env.log.TransmissionLog;

/** Queues, ages and weights in the simulator, in scenario files and in logs. */
class TrafficTest {
    private static final String SCENARIO = """
            slots: 12
            slotSeconds: 0.001
            bandwidthHz: 1e6
            powerDbm: 30
            superposedUsers: 1
            powerSplits: [[1]]
            users:
              - {kind: throughput, gain: 1e-8, noiseDbm: -70, packetBits: 1000, rates: [0, 1]}
              - {%s, gain: 1e-9, noiseDbm: -70, packetBits: 1000, rates: [0, 1, 3]}
            """;

    @TempDir
    Path folder;

    private Scenario load(String user) throws IOException {
        return Scenarios.load(
                Files.writeString(folder.resolve("s.yaml"), SCENARIO.formatted(user))
                        .toString(),
                warning -> {});
    }

    /** The queue as the model's definition words it, with no numbering of states. */
    private static final class LiteralQueue {
        final Deque<int[]> packetsAndLastSlot = new ArrayDeque<>();

        int deliver(int packets) {
            int completed = 0;
            for (int left = packets; left > 0 && !packetsAndLastSlot.isEmpty(); left--) {
                if (--packetsAndLastSlot.element()[0] == 0) {
                    packetsAndLastSlot.remove();
                    completed++;
                }
            }
            return completed;
        }

        int expire(int slot) {
            return packetsAndLastSlot.removeIf(message -> message[1] == slot) ? 1 : 0;
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16})
    void randomTrafficFollowsALiteralQueue(int seed) throws IOException {
        UniformRandomProvider random = Seeds.stream(seed);
        Traffic traffic = new Traffic(
                random.nextInt(1, 5),
                random.nextInt(6),
                seed % 3 == 0 ? 1 : 0.6,
                random.nextInt(1, 6),
                random.nextInt(1, 7));
        Scenario scenario = load("kind: reliable, packets: [1, 2, 2, 4], weight: 3, maxOutage: 0.5, traffic: {period: "
                + traffic.period() + ", offset: " + traffic.offset() + ", probability: " + traffic.probability()
                + ", minGap: " + traffic.minGap() + ", deadline: " + traffic.deadline() + "}");
        Problem problem = scenario.problem();
        Environment environment = new NomaEnvironment(scenario);
        int episodes = 3000;
        SummaryStatistics messages = new SummaryStatistics();
        for (int episode = 0; episode < episodes; episode++) {
            LiteralQueue queue = new LiteralQueue();
            State state = environment.reset();
            int arrivals = 0;
            for (int slot = 1, latest = -99; slot <= 12; slot++) {
                int arrived = problem.arrivals(state)[0];
                if (arrived > 0) {
                    assertTrue(slot > traffic.offset() && (slot - 1 - traffic.offset()) % traffic.period() == 0);
                    assertTrue(slot - latest >= traffic.minGap() && slot + traffic.deadline() - 1 <= 12);
                    queue.packetsAndLastSlot.add(new int[] {arrived, slot + traffic.deadline() - 1});
                    latest = slot;
                    arrivals++;
                }
                assertEquals(
                        queue.packetsAndLastSlot.stream()
                                .mapToInt(message -> message[0])
                                .sum(),
                        state.backlog(0));
                assertEquals(
                        queue.packetsAndLastSlot.isEmpty()
                                ? 0
                                : queue.packetsAndLastSlot.element()[1] - slot + 1,
                        state.due(0));
                assertEquals(Optional.of(state), shownAndRead(problem, state));
                JointAction action = problem.randomAction(random);
                Step step = environment.step(action);
                int packets = action.signals().stream()
                        .filter(signal -> signal.user() == 1 && signal.isAcknowledged(step.acks()))
                        .mapToInt(Signal::rate)
                        .sum();
                assertEquals(action.reward(step.acks()) + 3.0 * queue.deliver(packets), step.reward());
                assertEquals(queue.expire(slot) / traffic.meanMessages(12), problem.outages(step.costs())[0], 1e-12);
                state = step.state();
            }
            messages.addValue(arrivals);
        }
        assertThat(messages.getMean())
                .isCloseTo(
                        traffic.meanMessages(12),
                        within(1e-9 + 4 * messages.getStandardDeviation() / Math.sqrt(episodes)));
        assertThat(messages.getMax()).isLessThanOrEqualTo(traffic.mostMessages(12));
        EnvironmentContract.verify(environment);
    }

    private static Optional<State> shownAndRead(Problem problem, State state) {
        DoubleStream.Builder row = DoubleStream.builder();
        ObservationRows.write(problem, state, row);
        return ObservationRows.read(problem, row.build().toArray());
    }

    @Test
    void anAgeRestartsAfterAnAcknowledgementAndEachSlotPaysItsOwn() throws IOException {
        Problem problem = load("kind: status, weight: 6").problem();
        JointAction update = IntStream.range(0, problem.actionCount())
                .mapToObj(problem::action)
                .filter(action -> action.served() == 2)
                .findFirst()
                .orElseThrow();
        State state = problem.initialState();
        List<Integer> ages = new ArrayList<>();
        double reward = 0;
        double meanAge = 0;
        for (int slot = 1; slot <= 12; slot++) {
            ages.add(state.ages()[0]);
            Step step = Step.of(problem, state, update, slot == 3 || slot == 4 ? 2 : 0);
            reward += step.reward();
            meanAge += problem.contributions(step.costs())[0];
            state = step.state();
        }

        assertThat(ages).containsExactly(1, 2, 3, 1, 1, 2, 3, 4, 5, 6, 7, 8);
        assertThat(meanAge).isCloseTo(43.0 / 12, within(1e-12));
        assertThat(reward).isCloseTo(-6 * 43.0 / 12, within(1e-12));
        assertThat(problem.statedLimits()).isEmpty();
    }

    @Test
    void theMeanMessagesAreThoseOfTheReference() {
        assertThat(Traffic.periodic(5).withDeadline(4).meanMessages(30)).isEqualTo(6);
        assertThat(Traffic.bernoulli(0.25, 3).meanMessages(30)).isCloseTo(7, within(1e-12));
        assertThat(Traffic.bernoulli(0.5, 3).withMinGap(4).meanMessages(30)).isCloseTo(5.8407, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"alerts", "updates", "flows", "junction"})
    void theExamplesKeepTheContractAndSurviveBeingWritten(String name) {
        Scenario scenario = Scenarios.example(name);

        EnvironmentContract.verify(new NomaEnvironment(scenario));
        assertThat(ProblemFormat.read(Documents.parse(name, scenario.toJson())).users())
                .isEqualTo(scenario.problem().users());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kind: reliable, packets: 1, maxOutage: 0.1, traffic: {period: 5, deadline: 13} | longer than the episode's 12
            kind: reliable, packets: 1, maxOutage: 0.1, traffic: {period: 20}              | the period, unless it is given
            kind: reliable, packets: 1, maxOutage: 0.1, traffic: {offset: 10, deadline: 3} | no message can arrive
            kind: reliable, packets: 1, maxOutage: 0.1, traffic: {probability: 0}          | no message can arrive
            kind: reliable, packets: 1, maxOutage: 0.1, traffic: {probability: 25}         | probability must be between 0 and 1
            kind: reliable, packets: 1, maxOutage: 0.1, traffic: {perod: 2}                | did you mean 'period'
            kind: reliable, packets: 0, maxOutage: 0.1, traffic: {period: 2}               | packets must be between 1
            kind: reliable, packets: 1, maxOutage: 0.1, deadline: 4                        | belongs inside a reliable user's traffic
            kind: reliable, packets: 1, traffic: {period: 2}                               | needs that limit or a weight
            kind: reliable, packets: [1, 2, 3, 4], weight: 1, traffic: {deadline: 12}      | a shorter deadline
            kind: status, maxMeanAge: 0.5                                                  | never under 1
            kind: status                                                                   | 'maxMeanAge' is missing
            kind: status, weight: -1                                                       | weight must be between 0
            kind: status, maxMeanAge: 2, traffic: {period: 2}                              | only a reliable user has traffic
            kind: throughput, weight: 0                                                    | needs that limit or a weight
            """)
    void aBadUserIsRefusedWithItsPlace(String user, String cause) {
        assertThatThrownBy(() -> load(user))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("s.yaml", "line 9", cause);
    }

    private List<LoggedSlot> read(Problem problem, String... slotsAndArrivals) throws IOException {
        Path file = Files.writeString(
                folder.resolve("log.csv"),
                Arrays.stream(slotsAndArrivals)
                        .map(row -> "1," + row + ",1,1,0,1,0,1,0\n")
                        .collect(Collectors.joining(
                                "", "episode,slot,arrived_2,order,power_1,power_2,rate_1,rate_2,ack_1,ack_2\n", "")));
        List<LoggedSlot> slots = new ArrayList<>();
        TransmissionLog.read(file, problem, slots::add);
        return slots;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3,2  | another arrived in slot 1
            6,2  | every 2 slots
            5,3  | one of [1, 2] packets
            11,1 | would pass the episode's end
            """)
    void anArrivalThatTheScenarioRulesOutIsRefused(String row, String cause) throws IOException {
        Problem problem =
                load("kind: reliable, packets: [1, 2], weight: 1, traffic: {period: 2, minGap: 3, deadline: 3}")
                        .problem();

        assertThat(read(problem, "1,2", "2,0", "5,1"))
                .extracting(LoggedSlot::arrived)
                .containsExactly(List.of(2), List.of(0), List.of(1));
        assertThatThrownBy(() -> read(problem, "1,2", row, "12,0"))
                .hasMessageContainingAll("log.csv", "line 3", "arrived_2", cause);
    }
}
