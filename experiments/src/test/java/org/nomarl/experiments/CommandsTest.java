package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Build;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.documents.ProblemFormat;

class CommandsTest {
    @TempDir
    Path folder;

    @Test
    void solveReportsTheOptimumOrTheLowestOutage() throws IOException {
        assertThat(Cli.json("solve", "paper").get("throughput").number()).isCloseTo(9.029479517, within(1e-6));
        assertThat(Cli.json("solve", "paper", "--method", "bisection", "--order", "2>1")
                        .get("throughput")
                        .number())
                .isCloseTo(7.29109478, within(1e-6));
        Node unreachable = Cli.run(
                        "solve",
                        Cli.scenario(
                                folder.resolve("tight.json"), "paper", "\"maxOutage\": 0.1", "\"maxOutage\": 0.01"),
                        "--json")
                .result(3);
        assertThat(unreachable.get("feasible").flag()).isFalse();
        assertThat(unreachable.get("lowestOutage").numbers()[0]).isCloseTo(0.0127068032, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "three"})
    void anExportedTableScoresTheSame(String name) {
        Node trained = Cli.json("train", name, "--agent", "q-learning", "--steps", "2e5", "--out", folder);
        Cli.json("export", name, folder, "--out", folder.resolve("table.csv"));
        Node exact = Cli.json("evaluate", name, folder);
        assertThat(exact.get("exact").flag()).isTrue();
        assertThat(exact.get("throughput").number())
                .isCloseTo(trained.get("throughput").number(), withinPercentage(2));
        assertThat(Cli.json("evaluate", name, folder.resolve("table.csv"))
                        .get("throughput")
                        .number())
                .isCloseTo(exact.get("throughput").number(), within(1e-12));
        assertThat(Cli.json("evaluate", name, folder.resolve("table.csv"))
                        .get("outage")
                        .numbers())
                .containsExactly(exact.get("outage").numbers(), within(1e-12));
    }

    @Test
    void aPlanForIndependentFadingBreaksItsLimitInAJam() {
        Cli.json("solve", "road", "--out", folder.resolve("plan.json"));
        Node scored = Cli.json("evaluate", "jam", folder.resolve("plan.json"));
        assertThat(List.of(scored.get("exact").flag(), scored.get("feasible").flag()))
                .containsOnly(false);
        assertThat(scored.get("throughput").number()).isCloseTo(15.73, within(0.05));
        assertThat(scored.get("outageIntervals").items().get(0).numbers())
                .containsExactly(new double[] {0.046, 0.046}, within(0.002));
    }

    @Test
    void aLearnerWithMemoryKeepsItsLimitInAJam() {
        Cli.json(
                "train",
                "jam",
                "--agent",
                "q-learning",
                "--memory",
                1,
                "--steps",
                5_000_000,
                "--set",
                "rounds=40",
                "--no-share",
                "--out",
                folder);
        Node scored = Cli.json("evaluate", "jam", folder, "--no-share");
        assertThat(scored.get("feasible").flag()).isTrue();
        assertThat(scored.get("throughput").number()).isGreaterThan(13.6);
    }

    @Test
    void trainExitsThreeAndStillSavesWhenItCannotConfirm() {
        Cli run = Cli.run("train", "urllc", "--agent", "q-learning", "--out", folder, "--json");
        assertThat(run.result(3).get("feasible").flag()).isFalse();
        assertThat(run.err()).contains("steps would be needed");
        assertThat(folder.resolve("policy.json")).exists();
    }

    @Test
    void aFewLuckyEpisodesDoNotMakeABoldPolicyTheSafest() {
        Node trained = Cli.run("train", "paper", "--agent", "q-learning", "--steps", 100, "--out", folder, "--json")
                .result(3);
        assertThat(trained.get("stepsNeeded").wholeNumber()).isGreaterThan(100);
        assertThat(Cli.json("evaluate", "paper", folder).get("feasible").flag()).isTrue();
    }

    @Test
    void offlineWorkNeedsOnlyTheLogAndTheRules() throws IOException {
        Path log = folder.resolve("log.csv.gz");
        Path rules = Files.writeString(
                folder.resolve("rules.json"),
                ProblemFormat.write(Scenarios.example("road").problem()).toString());
        Cli.json("collect", "road", "--steps", 200_005, "--out", log);
        assertThat(Cli.json("train", rules, "--agent", "fqi", "--data", log, "--out", folder.resolve("run"))
                        .get("steps")
                        .wholeNumber())
                .isEqualTo(200_005);
        Node exact = Cli.json("evaluate", "road", folder.resolve("run"));
        double[] interval = Cli.json("evaluate", rules, folder.resolve("run"), "--data", log)
                .get("throughputInterval")
                .numbers();
        assertThat(exact.get("feasible").flag()).isTrue();
        assertThat(exact.get("throughput").number()).isBetween(interval[0], interval[1]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fqi", "cql"})
    void aLogOfANearOptimalPolicyGivesOneWithinTheLimit(String agent) {
        Cli.json("solve", "paper", "--out", folder.resolve("best.json"));
        Cli.json(
                "collect",
                "paper",
                "--policy",
                folder.resolve("best.json"),
                "--epsilon",
                0.1,
                "--steps",
                200_000,
                "--out",
                folder.resolve("log.csv"));
        Cli.json(
                "train",
                "paper",
                "--agent",
                agent,
                "--data",
                folder.resolve("log.csv"),
                "--out",
                folder.resolve("run"),
                "--set",
                agent.equals("cql") ? "updates=400" : "seed=1");
        assertThat(Cli.json("evaluate", "paper", folder.resolve("run"))
                        .get("feasible")
                        .flag())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "\"maxOutage\": 0.1, \"maxOutage\": 1, 0",
        "\"maxOutage\": 0.1, \"maxOutage\": 0, 3",
        "\"packets\": 13, \"packets\": 0, 0",
        "\"packets\": 13, \"packets\": 17, 3",
        "\"slots\": 4, \"slots\": 1, 3"
    })
    void edgeValuesWorkInEveryCommand(String from, String to, int exitCode) throws IOException {
        Path scenario = Cli.scenario(folder.resolve("edge.json"), "paper", from, to);
        assertThat(Cli.run("solve", scenario, "--json")
                        .result(exitCode)
                        .get("feasible")
                        .flag())
                .isEqualTo(exitCode == 0);
        assertThat(Cli.run(
                                "train",
                                scenario,
                                "--agent",
                                "q-learning",
                                "--steps",
                                20_000,
                                "--out",
                                folder.resolve("run"),
                                "--json")
                        .result(exitCode)
                        .get("feasible")
                        .flag())
                .isEqualTo(exitCode == 0);
        assertThat(Cli.json("describe", scenario).get("feasible").flag()).isEqualTo(exitCode == 0);
        assertThat(Cli.json(
                                "compare",
                                scenario,
                                "--agents",
                                "q-learning,dqn,fqi",
                                "--episodes",
                                2000,
                                "--steps",
                                20_000,
                                "--set",
                                "updates=150",
                                "--set",
                                "rounds=10",
                                "--out",
                                folder)
                        .get("results")
                        .items())
                .hasSize(16);
        assertThat(Files.readString(folder.resolve("report.html"))).doesNotContain("NaN", "Infinity");
    }

    @ParameterizedTest
    @ValueSource(strings = {"kind: reliable, packets: 2, maxOutage: 0.1", "kind: throughput"})
    void aScenarioWithOneKindOfUserWorks(String kind) throws IOException {
        Path scenario = Files.writeString(
                folder.resolve("lone.yaml"),
                "{slots: 3, slotSeconds: 1e-3, bandwidthHz: 1e6, powerDbm: 30, powerSplits: [[1]], users: [{" + kind
                        + ", gainDb: -70, noiseDbm: -70, packetBits: 1500, rates: [0, 1]}]}");
        List<Node> results = Cli.json(
                        "compare",
                        scenario,
                        "--agents",
                        "q-learning,dqn,fqi",
                        "--episodes",
                        2000,
                        "--steps",
                        20_000,
                        "--set",
                        "updates=300",
                        "--out",
                        folder)
                .get("results")
                .items();

        // A lone reliable user earns nothing, so there is no share, and the optimum has the least outage.
        assertThat(results)
                .filteredOn(result -> result.find("seed").isPresent())
                .hasSize(3)
                .allMatch(result -> result.get("confirmed").flag())
                .allMatch(result -> kind.contains("reliable")
                        ? result.get("outage").numbers()[0]
                                < 1.01 * results.get(0).get("outage").numbers()[0]
                        : result.get("shareOfOptimum").number() > 0.99);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mine.yaml", "mine.json"})
    void initWritesAScenarioThatCanBeMetAndNeverOverwrites(String name) {
        Cli.json("init", folder.resolve(name));
        assertThat(Cli.json("describe", folder.resolve(name)).get("meanSnrDb").numbers())
                .containsExactly(new double[] {31.938, 38}, within(1e-3));
        assertThat(Cli.run("describe", folder.resolve(name)).out()).contains("ambulance", "can be met");
        Cli.run("init", folder.resolve(name)).assertRefused("exists already");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
    solve papr                                            | did you mean 'paper'
    solve motorway --method subgradient                   | a table holds at most
    solve paper --order 1>3                               | --order
    solve three --method bisection                        | subgradient
    train motorway --agent q-learning --black-box --set form=joint --out OUT | 26,244,000,000 states
    train paper --agent dqn --set learningRat=1 --out OUT | did you mean 'learningRate'
    train paper --agent dqn --confidence 99 --out OUT     | --confidence
    train paper --agent fqi --out OUT                     | --data
    train three --agent dqn --lambda 1,2,3 --out OUT      | one value per reliable user
    train paper --out OUT                                 | --agent
    compare paper --set batchSise=3 --out OUT             | did you mean 'batchSize'
    collect paper --steps many --out OUT                  | --steps
    evaluate paper OUT                                    | no such file
    slove paper                                           | solve
    """)
    void badUsageIsRefusedBeforeAnythingIsWritten(String line, String cause) {
        Cli.run(Arrays.stream(line.split(" "))
                        .map(word -> word.equals("OUT") ? folder.resolve("out") : word)
                        .toArray())
                .assertRefused(cause);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anUnwritableFolderIsFoundBeforeTraining() throws IOException {
        Path blocked = Files.createFile(folder.resolve("file")).resolve("run");
        Cli.run("train", "paper", "--agent", "q-learning", "--steps", "1e12", "--out", blocked)
                .assertRefused("cannot be written");
    }

    @Test
    void anOutputNeverReplacesTheCommandsOwnInput() throws IOException {
        Path scenario = Cli.scenario(folder.resolve("mine.json"), "paper");
        Path policy = folder.resolve("policy.json");
        Cli.json("solve", scenario, "--out", policy);
        Cli.run("solve", scenario, "--out", folder.resolve("./mine.json")).assertRefused("would be lost");
        Cli.run("export", scenario, folder, "--out", policy).assertRefused("would be lost");
        Cli.run("collect", scenario, "--policy", policy, "--steps", 8, "--out", policy)
                .assertRefused("would be lost");
        assertThat(Cli.json("evaluate", scenario, policy).get("feasible").flag())
                .isTrue();
    }

    @Test
    void aRunRefusedAfterItsSurveyLeavesItsFolderFree() {
        Cli.run("train", "jam", "--agent", "q-learning", "--memory", 8, "--out", folder)
                .assertRefused("remember fewer slots");
        assertThat(Cli.json("train", "jam", "--agent", "q-learning", "--no-share", "--out", folder)
                        .get("feasible")
                        .flag())
                .isTrue();
    }

    @Test
    void settingsComeFromAFileAndFlagsWin() throws IOException {
        Path settings = Files.writeString(folder.resolve("settings.yaml"), "steps: 4e4\nrounds: 7\nconfidence: 0.9\n");
        assertThat(Cli.json(
                                "train",
                                "paper",
                                "--agent",
                                "q-learning",
                                "--settings",
                                settings,
                                "--set",
                                "rounds=9",
                                "--out",
                                folder)
                        .get("steps")
                        .wholeNumber())
                .isEqualTo(40_000);
        assertThat(Documents.read(folder.resolve("run.json"))
                        .get("settings")
                        .get("rounds")
                        .integer())
                .isEqualTo(9);
        assertThat(Cli.json("train", "paper", "--agent", "q-learning", "--resume", "--out", folder)
                        .get("steps")
                        .wholeNumber())
                .isEqualTo(40_000);
    }

    @Test
    void helpVersionAndCompletionCoverEveryCommand() {
        assertThat(Cli.run("--version").out()).contains(Build.version());
        assertThat(Cli.run("--help").out()).contains("compare", "sweep", "Exit codes");
        assertThat(Cli.run("train", "--help").out()).contains("--resume");
        assertThat(Cli.run("completion").out()).contains("_picocli_noma_train", "--resume");
        assertThat(Cli.json("settings", "dqn").get("duelling").flag()).isTrue();
    }
}
