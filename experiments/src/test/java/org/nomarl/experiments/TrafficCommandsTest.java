package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.Traffic;
import org.nomarl.env.User;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.documents.ProblemFormat;
import org.nomarl.experiments.internal.comparison.Findings;
import org.nomarl.experiments.internal.comparison.FindingsFile;
import org.nomarl.experiments.internal.comparison.RunFindings;
import org.nomarl.experiments.internal.report.StudyReport;
import org.nomarl.experiments.internal.study.Manifest;
import org.nomarl.experiments.internal.study.ScenarioEdits;
import org.nomarl.experiments.internal.study.Study;
import org.nomarl.experiments.internal.study.StudyResults;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/** The commands on scenarios with traffic, status users and weights. */
class TrafficCommandsTest {
    private static final String ALERT =
            "kind: reliable, packets: 2, traffic: {period: 4, deadline: 3}, rates: [0, 1, 2], gain: 2e-8";
    private static final String SENSOR = "kind: status, rates: [0, 2], gain: 4e-9";
    private static final String VIDEO = "kind: throughput, rates: [0, 2, 4], gain: 3e-7";
    private static final Offset<Double> EXACTLY = within(1e-7);

    @TempDir
    Path folder;

    private Path scenario(String name, String... users) throws IOException {
        return Files.writeString(
                folder.resolve(name + ".yaml"),
                """
                slots: 8
                slotSeconds: 0.001
                bandwidthHz: 1e6
                powerDbm: 30
                superposedUsers: 2
                powerSplits: [[0, 1], [0.1, 0.9], [0.9, 0.1], [1, 0]]
                pathLoss: {referenceGain: 1e-3, exponent: 2}
                users:
                """
                        + Arrays.stream(users)
                                .map(user -> "  - {" + user + ", noiseDbm: -70, packetBits: 1500}\n")
                                .collect(Collectors.joining()));
    }

    private Path mixed() throws IOException {
        return scenario("mixed", ALERT + ", maxOutage: 0.05", SENSOR + ", weight: 40", VIDEO);
    }

    private Path ages() throws IOException {
        return scenario("ages", SENSOR + ", weight: 1", SENSOR + ", weight: 2");
    }

    private Path solved(Path scenario) {
        Path policy = folder.resolve("policy.json");
        Cli.json("solve", scenario, "--out", policy);
        return policy;
    }

    private static List<Double> column(Path csv, String name) throws IOException {
        List<String> lines = Files.readAllLines(csv);
        int at = List.of(lines.get(0).split(",", -1)).indexOf(name);
        assertThat(at).as(lines.get(0)).isNotNegative();
        return lines.stream()
                .skip(1)
                .map(line -> Numbers.parse(line.split(",", -1)[at]))
                .toList();
    }

    @Test
    void latencyIsGeometricForAUserWhoIsServedAlone() throws IOException {
        Path file = Files.writeString(folder.resolve("alone.yaml"), """
                {slots: 8, slotSeconds: 0.001, bandwidthHz: 1e6, powerDbm: 30, powerSplits: [[1]], users: [
                 {kind: reliable, packets: 1, weight: 1, traffic: {period: 4, deadline: 3}, rates: [1], gain: 2e-10, noiseDbm: -70, packetBits: 1000}]}
                """);
        // One bit per channel use needs an SNR of 1, and the mean SNR is 2.
        double miss = 1 - Math.exp(-0.5);
        double[] expected = {1 - miss, 1 - miss * miss, 1 - miss * miss * miss};
        Path policy = solved(file);
        Node exact = Cli.json("evaluate", file, policy);
        assertThat(exact.get("latency").items().get(0).numbers()).containsExactly(expected, EXACTLY);
        assertThat(exact.get("limits").items()).isEmpty();
        for (Object played : List.of(policy, "random")) {
            Node simulated = Cli.json("evaluate", file, played, "--simulate", "--episodes", 10_000);
            assertThat(simulated.get("timingExact").flag()).isFalse();
            assertThat(simulated.get("latency").items().get(0).numbers()).containsExactly(expected, within(0.015));
        }
        assertThat(Cli.run("evaluate", file, policy).out())
                .contains("objective", "60.7%, 84.5%, 93.9% of its messages within 1, 2, 3 slots", "none stated")
                .doesNotContain("against", "packets");
    }

    @Test
    void aMixedObjectiveHasAGapAndNoShare() throws IOException {
        Path file = mixed();
        Path policy = solved(file);
        Node exact = Cli.json("evaluate", file, policy);
        double age = exact.get("meanAges").numbers()[0];
        double objective = exact.get("objective").number();
        assertThat(objective).isNegative().isCloseTo(exact.get("throughput").number() - 40 * age, EXACTLY);
        assertThat(StatUtils.mean(exact.get("agesBySlot").items().get(0).numbers()))
                .isCloseTo(age, EXACTLY);
        assertThat(exact.get("gapToOptimum").number()).isCloseTo(0, EXACTLY);
        assertThat(exact.get("shareOfOptimum").numberOrNaN()).isNaN();
        assertThat(exact.get("limits").items()).hasSize(1);

        Node simulated = Cli.json("evaluate", file, policy, "--simulate", "--episodes", 4000);
        Map.of("objective", objective, "throughput", exact.get("throughput").number())
                .forEach((name, truth) -> {
                    double[] ends = simulated.get(name + "Interval").numbers();
                    double slack = (ends[1] - ends[0]) / 2;
                    assertThat(truth).as(name).isBetween(ends[0] - slack, ends[1] + slack);
                });
        assertThat(Cli.run("evaluate", file, policy).out())
                .contains("gap to optimum", "mean age")
                .doesNotContain("share of");
    }

    @Test
    void whereOnlyAgesCountTheShareIsTheOptimumOverTheObjective() throws IOException {
        Path run = folder.resolve("run");
        Node random = Cli.json("evaluate", ages(), "random", "--episodes", 100);
        assertThat(random.get("shareOfOptimum").number())
                .isBetween(0.1, 0.9)
                .isCloseTo(
                        random.get("optimum").number() / random.get("objective").number(), EXACTLY);

        Node trained = Cli.json("train", ages(), "--agent", "planner", "--steps", 20_000, "--out", run);
        assertThat(trained.get("shareOfOptimum").number()).isBetween(0.95, 1 + 1e-9);
        Findings findings = RunFindings.read(run, warning -> {});
        assertThat(findings.entries().get(1).learning().orElseThrow().snapshots())
                .isNotEmpty()
                .allSatisfy(snapshot -> assertThat(snapshot.score().objective())
                        .isCloseTo(
                                -snapshot.score().meanAges()[0]
                                        - 2 * snapshot.score().meanAges()[1],
                                EXACTLY));
    }

    @Test
    void aStoredComparisonOpensWhole() throws IOException {
        // The fading's memory makes every score a simulated one, with intervals to store.
        Path file = scenario(
                "slow", SENSOR + ", weight: 12, fading: {model: gauss-markov, speedKmh: 10, carrierHz: 5.9e9}", VIDEO);
        Path out = folder.resolve("out");
        Node printed =
                Cli.json("compare", file, "--agents", "none", "--baselines", "random", "--episodes", 500, "--out", out);
        Findings stored = FindingsFile.read(out);
        assertThat(printed.get("results").items())
                .anyMatch(result -> !result.get("exact").flag());
        assertThat(Documents.parse(
                                "stored",
                                new Json().put("results", stored.json()).toString())
                        .get("results")
                        .plain())
                .isEqualTo(printed.get("results").plain());
        assertThat(column(out.resolve("results.csv"), "objective"))
                .containsExactlyElementsOf(stored.finished().stream()
                        .map(entry -> entry.score().objective())
                        .toList());
    }

    @Test
    void aStudyChartsABrokenLimitAsTheLowestObjective() throws IOException {
        mixed();
        Path study = Files.writeString(
                folder.resolve("study.yaml"),
                "{scenario: mixed.yaml, vary: {weight: [2, 40]}, methods: [optimal, random]}");
        Path out = folder.resolve("out");
        assertThat(Cli.run("sweep", study, "--out", out).out())
                .contains("objective", "gap to optimum", "delivered", "mean age");
        Path results = out.resolve("results.csv");
        List<Double> ages = column(results, "mean_age_2");
        assertThat(ages.get(2)).isLessThan(ages.get(0));
        assertThat(column(results, "objective").get(2))
                .isCloseTo(column(results, "throughput").get(2) - 40 * ages.get(2), EXACTLY);
        assertThat(column(results, "delivered_share").get(0)).isCloseTo(0.95, EXACTLY);
        // Never updated in 8 slots, the mean age is 4.5.
        assertThat(Files.readString(out.resolve("objective.csv"))).contains(",-9,", ",-180,");

        String first = Files.readString(results);
        assertThat(Cli.json("sweep", study, "--out", out).get("reused").integer())
                .isEqualTo(4);
        assertThat(results).hasContent(first);
    }

    private static List<User> edited(Path scenario, String field, String value) {
        return ProblemFormat.read(ScenarioEdits.set(Documents.read(scenario), field, Node.of("vary", value)))
                .users();
    }

    @Test
    void axesReachOnlyTheUsersThatTheyConcern() throws IOException {
        assertThat(edited(mixed(), "weight", "3")).extracting(User::weight).containsExactly(0.0, 3.0, 1.0);
        assertThat(edited(mixed(), "maxMeanAge", "3").get(1).maxMeanAge()).isEqualTo(3);
        assertThat(edited(mixed(), "probability", "0.5").get(0).traffic()).isEqualTo(new Traffic(4, 0, 0.5, 1, 3));
        assertThat(edited(mixed(), "users.1.traffic.deadline", "2").get(0).traffic())
                .isEqualTo(new Traffic(4, 0, 1, 1, 2));
        assertThat(edited(mixed(), "statusUsers", "2"))
                .extracting(User::status)
                .containsExactly(false, true, true, false);

        Path single =
                scenario("single", "kind: reliable, packets: 2, maxOutage: 0.1, rates: [0, 2], gain: 2e-8", VIDEO);
        assertThat(edited(single, "deadline", "3").get(0).traffic())
                .isEqualTo(Traffic.periodic(8).withDeadline(3));
        assertThat(edited(single, "weight", "3")).extracting(User::weight).containsExactly(3.0, 1.0);
    }

    @Test
    void outagesByDistanceAddUpToTheWhole() throws IOException {
        Path file = scenario(
                "placed",
                ALERT.replace("deadline: 3", "deadline: 3, probability: 0.5")
                                .replace("gain: 2e-8", "distanceMeters: {from: 500, to: 900}")
                        + ", weight: 1",
                VIDEO);
        Scenario scenario = Scenarios.load(file.toString(), warning -> {});
        Mixture policy = Mixture.of(scenario.problem(), (state, history) -> 7);
        Score whole = Evaluator.simulate(scenario, policy, 5000, 1).score();
        List<DistanceBand> bands = Evaluator.byDistance(scenario, policy, 5000, 1);
        assertThat(whole.outage()[0]).isGreaterThan(0.2);
        assertThat(bands.stream()
                        .mapToDouble(
                                band -> band.share() * band.evaluation().score().outage()[0])
                        .sum())
                .isCloseTo(whole.outage()[0], within(0.05));
    }

    @Test
    void usersAreMatchedByTheirWeightsAndTraffic() throws IOException {
        Path policy = solved(ages());
        Node swapped =
                Cli.json("evaluate", scenario("swapped", SENSOR + ", weight: 2", SENSOR + ", weight: 1"), policy);
        assertThat(swapped.get("shareOfOptimum").number()).isCloseTo(1, EXACTLY);
        assertThat(Cli.run("evaluate", scenario("heavier", SENSOR + ", weight: 1", SENSOR + ", weight: 5"), policy)
                        .err())
                .contains("another weight of user 2")
                .doesNotContain("channel");

        Path plan = folder.resolve("plan.json");
        Cli.json("solve", ages(), "--method", "priced", "--effort", 0.01, "--out", plan);
        Cli.run(
                        "evaluate",
                        scenario("more", SENSOR + ", weight: 1", SENSOR + ", weight: 2", SENSOR + ", weight: 5"),
                        plan)
                .assertRefused("user 3", "traffic and weight");
    }

    @Test
    void limitsThatCannotBeMetGetAdviceOfTheirKind() throws IOException {
        Cli stale = Cli.run("solve", scenario("stale", SENSOR + ", maxMeanAge: 1.05", VIDEO));
        assertThat(stale.exitCode()).isEqualTo(3);
        assertThat(stale.out())
                .contains("user 1's mean age can reach", "Raise maxMeanAge")
                .doesNotContain("outage");
        assertThat(Cli.run("solve", scenario("lossy", ALERT + ", maxOutage: 1e-7", VIDEO))
                        .out())
                .contains("Raise maxOutage or the deadline");
    }

    @Test
    void anExampleCanBeCopiedAndDescribed() {
        Path file = folder.resolve("mine.yaml");
        Cli.json("init", file, "--from", "flows");
        assertThat(Cli.json("describe", file)
                        .get("demands")
                        .items()
                        .get(1)
                        .get("meanMessages")
                        .number())
                .isCloseTo(19 * 0.7, EXACTLY);
        assertThat(Cli.run("describe", file).out())
                .contains("weight", "every 3 slots, due within 3", "No limit is stated");
        Cli.run("init", folder.resolve("other.yaml"), "--from", "flowz").assertRefused("flowz", "flows");
    }

    @Test
    void resultsThatWereStoredWithWeightsStillOpen() {
        Path stored = Fixtures.FOLDER.resolveSibling("v4/weighted");
        assertThat(FindingsFile.read(stored.resolve("comparison")).table().text())
                .contains("-10.1177", "3.035, 3.541", "55.2%");
        Study study = Manifest.read(stored.resolve("study"));
        StudyResults results = StudyResults.soFar(study, stored.resolve("study"), warning -> fail(warning));
        assertThat(new StudyReport(study, results).summary().text())
                .contains("gap to optimum", "-45.238", "95.0%", "1.542");
    }
}
