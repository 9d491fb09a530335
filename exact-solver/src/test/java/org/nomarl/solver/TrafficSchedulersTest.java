package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.Mixture;
import org.nomarl.solver.internal.rules.LinkBudget;
import org.nomarl.solver.internal.rules.SchedulerSettings;
import org.nomarl.solver.internal.rules.Schedulers;

/** The untuned rules for queues and ages, against the literature and on states whose answer is plain. */
class TrafficSchedulersTest {
    @TempDir
    Path folder;

    /** Settings under which every waiting message is urgent. */
    private static SchedulerSettings settings(double... priorities) {
        double[] margins = Arrays.stream(priorities).map(unused -> -6).toArray();
        return new SchedulerSettings(margins, 0, 2.5, 1000, 1, 15, 0, 0, priorities);
    }

    /** A user whose one packet gets through with this probability. */
    private static String user(String demands, double success) {
        return "{" + demands + ", gain: " + -1e-10 / Math.log(success)
                + ", noiseDbm: -70, packetBits: 1000, rates: [0, 1]}";
    }

    private Scenario link(int slots, String... users) throws IOException {
        Path file = Files.writeString(
                folder.resolve("link.yaml"),
                "{slots: " + slots
                        + ", slotSeconds: 0.001, bandwidthHz: 1000000, powerDbm: 30, superposedUsers: 1, powerSplits: [[1]], users: ["
                        + String.join(", ", users) + "]}");
        return Scenarios.load(file.toString(), warning -> {});
    }

    private double totalAge(int slots, Function<LinkBudget, JointPolicy> rule) throws IOException {
        Scenario scenario = link(slots, user("kind: status, weight: 0.5", 0.9), user("kind: status, weight: 0.5", 0.3));
        Mixture policy = Mixture.of(scenario.problem(), rule.apply(new LinkBudget(scenario)));
        return -slots * new ExactScorer(scenario).score(policy).objective();
    }

    private double steadyAge(Function<LinkBudget, JointPolicy> rule) throws IOException {
        return (totalAge(70, rule) - totalAge(60, rule)) / 10;
    }

    private static List<Integer> served(JointPolicy rule, State state) {
        return rule.choose(new State[] {state}, new int[1])[0].signals().stream()
                .map(Signal::user)
                .toList();
    }

    @Test
    void maxWeightAndOldestFirstReachTheirSteadyStateAges() throws IOException {
        assertThat(steadyAge(budget -> Schedulers.maxWeight(budget, settings(1, 1), budget.bestSuccesses(), 1)))
                .isCloseTo(3.306788, within(1e-6));
        assertThat(steadyAge(budget -> Schedulers.earliestDeadlineFirst(budget, settings(1, 1))))
                .isCloseTo(3.611111, within(1e-6));
    }

    @Test
    void deadlinesOrDebtsDecideTheOrderAndHopelessMessagesAreLeft() throws IOException {
        Scenario scenario = link(
                12,
                user("kind: reliable, packets: 1, maxOutage: 0.1, traffic: {period: 6}", 0.9),
                user("kind: reliable, packets: [1, 4], maxOutage: 0.1, traffic: {period: 6, deadline: 3}", 0.5));
        LinkBudget budget = new LinkBudget(scenario);
        JointPolicy edf = Schedulers.earliestDeadlineFirst(budget, settings(1, 1));
        State bothFit = scenario.problem().initialState(new int[] {1, 1});
        State secondHopeless = scenario.problem().initialState(new int[] {1, 4});

        assertThat(served(edf, bothFit)).containsExactly(1);
        assertThat(served(edf, secondHopeless)).containsExactly(0);
        assertThat(served(new LeastSlackScheduler(scenario), bothFit)).containsExactly(1);
        assertThat(served(new LeastSlackScheduler(scenario), secondHopeless)).containsExactly(0);
        assertThat(served(Schedulers.largestDebtFirst(budget, settings(1.5, 1), false), bothFit))
                .containsExactly(0);
        assertThat(served(Schedulers.largestDebtFirst(budget, settings(1.5, 1), true), bothFit))
                .containsExactly(1);
    }

    @Test
    void sparePositionsGoToThroughputUsers() {
        Scenario junction = Scenarios.example("junction");
        Problem problem = junction.problem();
        double[] equal = problem.users().stream().mapToDouble(user -> 1).toArray();
        JointPolicy edf = Schedulers.earliestDeadlineFirst(new LinkBudget(junction), settings(equal));

        List<Integer> served = served(edf, problem.initialState());

        assertThat(served).contains(0, 10).hasSizeGreaterThan(problem.subchannels());
        assertThat(served).anyMatch(user -> problem.users().get(user).wantsThroughput());
    }
}
