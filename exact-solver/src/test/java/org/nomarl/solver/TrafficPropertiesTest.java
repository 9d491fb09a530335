package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Band;
import org.nomarl.env.Direction;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Traffic;
import org.nomarl.env.User;
import org.nomarl.env.Zones;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.PathLoss;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.channel.Siting;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Estimate;
import org.nomarl.models.History;
import org.nomarl.models.PolicyTable;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Timeliness;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;
import org.nomarl.models.internal.play.Tally;

/** Seeded random scenarios that combine traffic, ages and weights with every older feature. */
class TrafficPropertiesTest {
    private static final int EPISODES = 20_000;

    private static Scenario drawn(int seed) {
        Random random = new Random(Seeds.derive(seed, 31));
        int slots = random.nextInt(4, 7);
        List<Integer> rates = List.of(0, 1, 2);
        boolean placed = random.nextInt(3) == 0;
        boolean uplink = random.nextInt(3) == 0;
        User queue = User.reliable(1, random.nextDouble(0.1, 0.4), rates)
                .withSizes(random.nextBoolean() ? List.of(1, 2) : List.of(2))
                .withTraffic(new Traffic(
                        random.nextInt(1, 3),
                        random.nextInt(2),
                        random.nextBoolean() ? 1 : 0.5,
                        random.nextInt(1, 4),
                        random.nextInt(2, 4)))
                .withWeight(random.nextInt(2))
                .withZones(placed && random.nextBoolean() ? Zones.cutAt(550) : Zones.NONE);
        List<User> others = List.of(
                User.status(random.nextDouble(1.8, 2.5), List.of(0, 1)),
                User.status(Double.POSITIVE_INFINITY, List.of(0, 1)).withWeight(2),
                User.reliable(2, 0.3, rates),
                User.throughput(rates).withWeight(0.5).withMinThroughput(1));
        List<User> users =
                List.of(others.get(seed % 4), queue, seed % 5 == 0 ? others.get(1) : User.throughput(List.of(0, 2)));
        Band band = Band.SINGLE
                .withDirection(uplink ? Direction.UPLINK : Direction.DOWNLINK)
                .withSubchannels(random.nextInt(1, 3))
                .withPower(30, 1e-3)
                .withMaxEnergyJoules(random.nextInt(4) == 0 ? 0.9e-3 * slots : Double.POSITIVE_INFINITY);
        int channel = random.nextInt(4);
        Fading fading = channel == 3 && !uplink
                ? Fading.markov(new double[] {-8, 2}, new double[][] {{0.7, 0.3}, {0.2, 0.8}})
                : List.of(Fading.rayleigh(), Fading.rician(2), Fading.nakagami(1.5))
                        .get(random.nextInt(3));
        List<Link> links = new ArrayList<>(Stream.generate(
                        () -> new Link(Math.pow(10, random.nextDouble(-8.5, -7.5)), -70, 800, fading))
                .limit(3)
                .toList());
        if (placed) {
            links.set(1, links.get(1).withSiting(Siting.list(PathLoss.powerLaw(1e-3, 2), 300, 600)));
        }
        List<List<Double>> splits =
                uplink ? List.of(List.of(1.0, 0.2), List.of(0.2, 1.0)) : List.of(List.of(0.1, 0.9), List.of(0.8, 0.2));
        return new Scenario("random", new Problem(slots, users, 2, splits, band), 1e-3, 1e6, 30, links)
                .withReports(
                        fading.hasMemory()
                                ? Reports.unquantised(1)
                                : channel == 2 ? new Reports(0, List.of(12.0)) : null);
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("draws", 20));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void simulationAgreesWithExactScoresAndTheBoundIsAbove(int seed) {
        Scenario scenario = drawn(seed);
        Problem problem = scenario.problem();
        Solution solution = new ExactSolver(scenario).optimal();
        PricedSolution priced = new PricedSolver(scenario, ActionFilter.all(), 0.02, seed).solve();
        ExactScorer scorer = new ExactScorer(scenario);
        Score exact = scorer.score(solution.policy());
        Timeliness seen = new Timeliness(problem);
        MixturePlayer player = new MixturePlayer(Transfer.to(scenario, solution.policy()), Seeds.stream(seed));
        Tally tally = new Episodes(new NomaEnvironment(scenario), History.none(), 512, seed)
                .play(EPISODES, new Episodes.Player() {
                    @Override
                    public void begin(int lanes) {
                        player.begin(lanes);
                    }

                    @Override
                    public JointAction[] act(State[] states, int[] histories) {
                        Arrays.stream(states).forEach(state -> seen.add(state, 1));
                        return player.act(states, histories);
                    }
                });
        Estimate simulated = tally.estimate(1e-5);

        assertThat(exact.objective()).isCloseTo(solution.score().objective(), within(1e-8));
        assertThat(exact.objective())
                .isBetween(simulated.objectiveInterval()[0] - 1e-9, simulated.objectiveInterval()[1] + 1e-9);
        assertThat(exact.throughput())
                .isBetween(simulated.throughputInterval()[0] - 1e-9, simulated.throughputInterval()[1] + 1e-9);
        for (int at = 0; at < exact.costs().length; at++) {
            assertThat(exact.costs()[at])
                    .isBetween(
                            simulated.costIntervals().get(at)[0],
                            simulated.costIntervals().get(at)[1]);
        }
        assertThat(simulated.score().unserved()).containsExactly(exact.unserved(), within(0.015));
        double[][] latency = scorer.timeliness(solution.policy()).latency(exact.outage());
        for (int user = 0; user < latency.length; user++) {
            assertThat(seen.latency(simulated.score().outage())[user]).containsExactly(latency[user], within(0.02));
        }
        Score ofIndexPolicy = scorer.score(priced.policy());
        if (solution.feasible()) {
            assertThat(priced.bound().orElseThrow().throughput()).isGreaterThan(exact.objective() - 1e-6);
        }
        if (ofIndexPolicy.keepsLimits(problem)) {
            assertThat(solution.feasible()).isTrue();
            assertThat(ofIndexPolicy.objective()).isLessThan(exact.objective() + 1e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"alerts", "updates", "flows"})
    void randomActionsAreScoredAsTheyPlay(String name) {
        Scenario scenario = Scenarios.example(name);
        UniformRandomProvider random = Seeds.stream(1);
        Score exact = new ExactScorer(scenario).scoreRandom();
        Estimate played = new Episodes(new NomaEnvironment(scenario), History.none(), 512, 1)
                .play(
                        4000,
                        (states, histories) -> Arrays.stream(states)
                                .map(state -> scenario.problem().randomAction(random))
                                .toArray(JointAction[]::new))
                .estimate(1e-4);

        assertThat(exact.objective()).isBetween(played.objectiveInterval()[0], played.objectiveInterval()[1]);
        assertThat(exact.costs()[1])
                .isBetween(
                        played.costIntervals().get(1)[0], played.costIntervals().get(1)[1]);
        assertThat(exact.unserved()).containsExactly(played.score().unserved(), within(0.01));
    }

    @ParameterizedTest
    @ValueSource(strings = {"alerts", "updates", "flows"})
    void aPolicyTableHoldsThePolicy(String name, @TempDir Path folder) {
        Scenario scenario = Scenarios.example(name);
        Solution solution = new ExactSolver(scenario).optimal();
        PolicyTable.write(folder.resolve("table.csv"), solution.policy());

        assertThat(new ExactScorer(scenario)
                        .score(PolicyTable.read(folder.resolve("table.csv"), scenario.problem()))
                        .objective())
                .isCloseTo(solution.score().objective(), within(1e-9));
    }
}
