package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.env.log.TransmissionLog;

/** Subchannels, the uplink and the other limits, through the commands. */
class CellCommandsTest {
    @TempDir
    Path folder;

    private Path zoned(String example, String edges) throws IOException {
        return Cli.scenario(
                folder.resolve("zoned.json"),
                example,
                "\"maxOutage\": 0.01",
                "\"maxOutage\": 0.01, \"zonesMeters\": " + edges);
    }

    private static double sum(Node numbers) {
        return Arrays.stream(numbers.numbers()).sum();
    }

    @Test
    void everyScoreHasItsUsersEnergyAndLimits() throws IOException {
        Node solved = Cli.json("solve", "lanes", "--out", folder.resolve("plan.json"));
        Cli.json("export", "lanes", folder.resolve("plan.json"), "--out", folder.resolve("plan.csv"));
        Node trained = Cli.json(
                "train",
                "lanes",
                "--agent",
                "q-learning",
                "--steps",
                400_000,
                "--set",
                "rounds=60",
                "--out",
                folder.resolve("run"));
        Node tabled = Cli.json("evaluate", "lanes", folder.resolve("plan.csv"));
        Node learned = Cli.json("evaluate", "lanes", folder.resolve("run"));

        for (Node result : List.of(solved, tabled, trained, learned)) {
            List<Node> limits = result.get("limits").items();
            assertThat(limits.stream()
                            .map(limit ->
                                    limit.get("kind").text() + limit.get("user").text()))
                    .containsExactly("outage1", "outage2", "throughput3");
            assertThat(limits.stream().map(limit -> limit.get("verdict").text()))
                    .containsOnly("kept");
            assertThat(limits.get(2).get("value").number())
                    .isCloseTo(result.get("throughputs").numbers()[0], within(1e-6));
            assertThat(sum(result.get("throughputs")))
                    .isCloseTo(result.get("throughput").number(), within(1e-6));
            assertThat(result.get("outage").items()).hasSize(2);
            assertThat(result.get("fairness").number()).isBetween(0.9, 1.0);
            assertThat(result.get("energyJoules").number()).isBetween(0.005, 0.00801);
        }
        assertThat(solved.get("multipliers").items()).hasSize(2);
        assertThat(tabled.get("throughput").number()).isCloseTo(20.325049029, within(1e-6));
        assertThat(learned.get("throughput").number()).isGreaterThan(18);
        assertThat(Files.readAllLines(folder.resolve("run/curve.csv")).get(0))
                .contains("outage_2,throughput_3,lambda_1,lambda_2,lambda_throughput_3");
    }

    @Test
    void outageStaysTheMeanOverZones() throws IOException {
        Path scenario = zoned("spots", "[35]");
        Node solved = Cli.json("solve", scenario, "--out", folder.resolve("plan.csv"));
        Cli.json("solve", "spots", "--out", folder.resolve("unzoned.json"));
        Node unzoned = Cli.json("evaluate", scenario, folder.resolve("unzoned.json"));

        assertThat(solved.get("limits").items().stream()
                        .map(limit -> limit.get("zone").integer()))
                .containsExactly(1, 2);
        assertThat(solved.get("multipliers").items()).hasSize(1);
        assertThat(Cli.json("evaluate", scenario, folder.resolve("plan.csv"), "--simulate")
                        .get("outage")
                        .numbers())
                .containsExactly(new double[] {0.01}, within(1e-3));
        assertThat(unzoned.get("outage").numbers()).containsExactly(new double[] {0.01}, within(1e-9));
        assertThat(unzoned.get("feasible").flag()).isFalse();
        assertThat(unzoned.get("limits").items().stream()
                        .map(limit -> limit.get("verdict").text()))
                .containsExactly("kept", "broken");
    }

    @Test
    void aStarvedUserAndAnIntegratedLawAreNamed() throws IOException {
        assertThat(Cli.run("solve", "lanes").out()).contains("fairness").doesNotContain("almost nothing");
        assertThat(Cli.run(
                                "solve",
                                Cli.scenario(
                                        folder.resolve("one.json"),
                                        "lanes",
                                        "\"subchannels\": 2,",
                                        "",
                                        "\"minThroughput\": 11.0,",
                                        ""))
                        .out())
                .contains("User 3 gets almost nothing");
        assertThat(Cli.run("solve", "uplink").out()).contains("uplink's model", "integrated", "J per episode");
        assertThat(Cli.json("evaluate", "uplink", "heuristic").get("lawError").number())
                .isBetween(1e-14, 1e-8);
    }

    @Test
    void limitsThatConflictAreNamedWithWhatCanBeReached() throws IOException {
        Path scenario = Cli.scenario(
                folder.resolve("thrifty.json"), "road", "\"slots\"", "\"maxEnergyJoules\": 0.0005, \"slots\"");
        Cli text = Cli.run("solve", scenario);
        List<Node> conflict =
                Cli.run("solve", scenario, "--json").result(3).get("conflict").items();

        assertThat(text.out()).contains("not all together", "user 1's outage can reach", "the energy can reach");
        assertThat(conflict.stream().map(limit -> limit.get("kind").text())).containsExactly("outage", "energy");
        assertThat(conflict)
                .allMatch(limit ->
                        limit.get("reachable").number() > limit.get("limit").number());
    }

    @ParameterizedTest
    @CsvSource({"rush, heuristic", "city, random"})
    void largeCellsAreDescribedLoggedAndScored(String name, String logged) {
        Path log = folder.resolve("log.csv");
        Cli.json("collect", name, "--policy", logged, "--steps", 200, "--out", log);
        List<LoggedSlot> slots = new ArrayList<>();
        Problem problem = Scenarios.example(name).problem();
        TransmissionLog.read(log, problem, slots::add);

        assertThat(slots).hasSize(200).anyMatch(slot -> slot.further().size() == problem.subchannels() - 1);
        assertThat(Cli.json("describe", name).get("subchannels").integer()).isEqualTo(problem.subchannels());
        assertThat(Cli.json("evaluate", name, "heuristic", "--simulate", "--episodes", 200, "--no-share")
                        .get("throughput")
                        .number())
                .isGreaterThan(2
                        * Cli.json("evaluate", name, "random", "--episodes", 200, "--no-share")
                                .get("throughput")
                                .number());
    }

    @ParameterizedTest
    @CsvSource({"lanes, log.csv, 15", "lanes, log.npz, 15", "uplink, log.csv.gz, 8"})
    void aLogTrainsAndScoresAPolicy(String name, String file, double least) {
        Path log = folder.resolve(file);
        Cli.json("collect", name, "--policy", "optimal", "--epsilon", 0.02, "--steps", 100_000, "--out", log);
        Node trained = Cli.json(
                "train",
                name,
                "--agent",
                "fqi",
                "--data",
                log,
                "--set",
                "bags=1",
                "--set",
                "rounds=40",
                "--no-share",
                "--out",
                folder.resolve("run"));
        Node exact = Cli.json("evaluate", name, folder.resolve("run"), "--no-share");
        Cli.json("solve", name, "--out", folder.resolve("plan.json"));
        double[] ends = Cli.json("evaluate", name, folder.resolve("plan.json"), "--data", log)
                .get("throughputInterval")
                .numbers();

        assertThat(exact.get("feasible").flag()).isTrue();
        assertThat(exact.get("throughput").number())
                .isGreaterThan(least)
                .isCloseTo(trained.get("throughput").number(), within(0.3));
        assertThat(name.equals("lanes") ? 20.325 : 9.439).isBetween(ends[0] - 0.05, ends[1] + 0.05);
        assertThat(ends[1] - ends[0]).isLessThan(0.3);
    }

    private List<String> logRows() throws IOException {
        Cli.json("collect", "lanes", "--steps", 400, "--out", folder.resolve("log.csv"));
        return new ArrayList<>(Files.readAllLines(folder.resolve("log.csv")));
    }

    private List<String> slotsOf(List<String> rows) throws IOException {
        Problem problem = Scenarios.example("lanes").problem();
        List<String> slots = new ArrayList<>();
        TransmissionLog.read(
                Files.write(folder.resolve("edited.csv"), rows),
                problem,
                slot -> slots.add(Arrays.toString(slot.played(problem).numbers()) + slot.acks()));
        return slots;
    }

    @Test
    void aLogReadsTheSameSortedBySubchannelAndTakesIdleSlots() throws IOException {
        List<String> rows = logRows();
        rows.add("101,1,,,0,0,0,0,0,0,0,0,,,,,1");
        List<String> inOrder = slotsOf(rows);
        rows.subList(1, rows.size()).sort(Comparator.comparing(row -> row.split(",", -1)[2]));

        assertThat(inOrder).hasSize(401).endsWith("[]0");
        assertThat(slotsOf(rows)).containsExactlyInAnyOrderElementsOf(inOrder);
    }

    @Test
    void aUserWhoIsServedTwiceIsRefusedWithTheLine() throws IOException {
        String sent = "3>1,0,0,1,0,0,0,2,0";
        Cli.json("solve", "lanes", "--out", folder.resolve("plan.csv"));
        Path log = Files.write(
                folder.resolve("twice.csv"),
                List.of(
                        logRows().get(0),
                        "1,1,1," + sent + ",0,0,1,0,1",
                        "1,1,2," + sent + ",0,0,1,0,1",
                        "1,2,1," + sent + ",0,0,1,0,1"));
        Path table = Files.write(
                folder.resolve("table.csv"),
                List.of(
                        Files.readAllLines(folder.resolve("plan.csv")).get(0),
                        "1,1,4,5,5,1," + sent,
                        "1,1,4,5,5,2," + sent));

        Cli.run("train", "lanes", "--agent", "fqi", "--data", log, "--out", folder.resolve("run"))
                .assertRefused("twice.csv", "line 3", "user 3 is served twice");
        Cli.run("evaluate", "lanes", table).assertRefused("table.csv", "line 3", "user 3 is served twice");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            spots  | [65, 35] | must be in ascending order
            spots  | []       | the list is empty
            spots  | [25, 30] | empty zone
            drive  | [200]    | empty zone
            road   | [65]     | needs a distance
            """)
    void badZonesAreRefused(String example, String edges, String cause) throws IOException {
        Cli.run("describe", zoned(example, edges)).assertRefused("zoned.json", "line", "zonesMeters", cause);
    }

    @Test
    void otherBadFieldsAreRefused() throws IOException {
        Path file = folder.resolve("bad.json");
        Files.writeString(file, Scenarios.example("uplink").toJson().replaceFirst("-70", "-80"));
        Cli.run("describe", file).assertRefused("bad.json", "line", "noiseDbm", "same for all");
        Cli.run("describe", Cli.scenario(file, "road", "\"maxOutage\"", "\"minThroughput\": 3, \"maxOutage\""))
                .assertRefused("line", "only a throughput user has minThroughput");
        Cli.run("describe", Cli.scenario(file, "lanes", "\"subchannels\": 2", "\"subchannels\": 17"))
                .assertRefused("line", "subchannels", "between 1 and 16");
        Cli.run("describe", Cli.scenario(file, "uplink", "\"link\": \"uplink\",", ""))
                .assertRefused("line", "powerSplits", "sum to at most 1");
    }

    @Test
    void aStudyVariesTheNewFieldsAndAComparisonIsDrawnAgain() throws IOException {
        Path study = Files.writeString(folder.resolve("study.yaml"), """
                scenario: lanes
                vary: {subchannels: [2, 3], minThroughput: [0, 8], maxEnergyJoules: [none, 0.007]}
                methods: [optimal]
                """);
        Node swept = Cli.json("sweep", study, "--out", folder.resolve("study"));
        Cli.json("compare", "lanes", "--agents", "none", "--episodes", 2000, "--out", folder.resolve("compared"));
        String page = Files.readString(folder.resolve("compared/report.html"));
        Cli.json("report", folder.resolve("compared"));

        assertThat(swept.get("failed").integer()).isZero();
        assertThat(Files.readAllLines(folder.resolve("study/results.csv")))
                .hasSize(9)
                .first()
                .asString()
                .contains(",fairness,energy_joules,throughput_3,throughput_4,unserved_1,unserved_2,share_of_bound,");
        assertThat(Files.readString(folder.resolve("study/report.html"))).contains("Fairness", "energy (J)");
        assertThat(page)
                .contains("Throughput by user", "Use of each limit")
                .isEqualTo(Files.readString(folder.resolve("compared/report.html")));
    }

    @ParameterizedTest
    @CsvSource({"q-learning, true", "dqn, true", "ppo, true", "dqn, false", "ppo, false"})
    void everyLearnerUsesBothSubchannelsAndSavesWhatItPlays(String agent, boolean blackBox) throws IOException {
        Path scenario = Cli.scenario(
                folder.resolve("easy.json"),
                "lanes",
                "\"packets\": 5",
                "\"packets\": 0",
                "\"minThroughput\": 11.0,",
                "");
        List<Object> command = new ArrayList<>(List.of(
                "train",
                scenario,
                "--agent",
                agent,
                "--steps",
                agent.equals("q-learning") ? 600_000 : 60_000,
                "--lambda",
                1,
                "--set",
                "rounds=20",
                "--out",
                folder.resolve("run")));
        command.addAll(
                blackBox
                        ? List.of("--black-box")
                        : List.of("--set", agent.equals("ppo") ? "replayedSteps=60000" : "updates=200"));
        command.addAll(
                agent.equals("ppo")
                        ? List.of("--set", "batchSize=1024")
                        : agent.equals("dqn") && blackBox
                                ? List.of(
                                        "--set", "batchSize=256", "--set", "updates=1200", "--set", "targetInterval=2")
                                : List.of());
        Node trained = Cli.json(command.toArray());

        // One subchannel carries at most 3 packets to each of two users, and less than 15 in an episode.
        assertThat(Cli.json("evaluate", scenario, folder.resolve("run"))
                        .get("throughput")
                        .number())
                .isGreaterThan(16)
                .isCloseTo(trained.get("throughput").number(), within(0.4));
    }
}
