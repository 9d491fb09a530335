package org.nomarl.experiments;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.Node;

/** The bound, the priced plan and the baselines, through the commands. */
class YardstickCommandsTest {
    @TempDir
    Path folder;

    private static Node result(Node comparison, String method) {
        return comparison.get("results").items().stream()
                .filter(row -> row.get("method").text().equals(method))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aLargeScenarioGetsAPlanThatIsAPolicyLikeAnyOther() throws IOException {
        Path plan = folder.resolve("plan.json");
        Node solved = Cli.json("solve", "rush", "--effort", 0.1, "--out", plan);
        Node scored = Cli.json("evaluate", "rush", plan, "--episodes", 20_000, "--schedule", folder.resolve("one.csv"));

        assertThat(List.of(solved.get("method").text(), solved.get("optimality").text()))
                .containsExactly("priced", "unknown");
        assertThat(solved.get("throughput").number())
                .isBetween(43.0, solved.get("upperBound").number());
        assertThat(scored.get("throughput").number())
                .isCloseTo(solved.get("throughput").number(), within(0.3));
        assertThat(scored.get("upperBound").number()).isCloseTo(45.47, within(0.02));
        assertThat(scored.find("shareOfOptimum")).isEmpty();
        // Much of an outage is given up on purpose, and sampling that share would make the interval ±0.003 at 0.05.
        Node simulated = Cli.json("evaluate", "rush", plan, "--simulate", "--episodes", 20_000, "--no-share");
        for (int user = 0; user < 8; user++) {
            double[] ends = simulated.get("outageIntervals").items().get(user).numbers();
            assertThat(scored.get("outage").numbers()[user]).isBetween(ends[0] - 5e-4, ends[1] + 5e-4);
            assertThat(ends[1] - ends[0]).isLessThan(0.004);
        }
        assertThat(Files.readAllLines(folder.resolve("one.csv")))
                .hasSizeGreaterThan(Scenarios.example("rush").problem().slots());
        assertThat(Cli.json("collect", "rush", "--policy", plan, "--steps", 100, "--out", folder.resolve("log.csv"))
                        .get("steps")
                        .integer())
                .isEqualTo(100);
    }

    @Test
    void oneLineSaysWhereTheOptimumLiesOrThatThereIsNone() throws IOException {
        Cli hopeless = Cli.run(
                "solve",
                Cli.scenario(folder.resolve("short.json"), "rush", "\"powerDbm\": 30.0", "\"powerDbm\": 0"),
                "--effort",
                0.02);

        assertThat(Cli.run("solve", "road", "--method", "priced", "--effort", 0.05)
                        .out())
                .contains("The optimum lies between the plan's");
        assertThat(hopeless.exitCode()).isEqualTo(3);
        assertThat(hopeless.out()).contains("The bound proves that the limits cannot be met");
    }

    @Test
    void aComparisonGivesThePlanTheEffortThatSolveDoes() {
        long tenth = Evaluator.usualEpisodes(Scenarios.example("jam").problem()) / 10;
        Node compared = Cli.json(
                "compare", "jam", "--agents", "none", "--baselines", "priced", "--episodes", tenth, "--out", folder);
        Node solved = Cli.json("solve", "jam", "--method", "priced", "--effort", 0.1);

        assertThat(result(compared, "priced").get("throughput").number())
                .isEqualTo(solved.get("throughput").number());
    }

    @Test
    void aComparisonShowsWhatBeatsTheListedSplits() throws IOException {
        Node comparison = Cli.json("compare", "road", "--agents", "none", "--episodes", 20_000, "--out", folder);

        assertThat(result(comparison, "fdma").get("throughput").number()).isCloseTo(19.711051, within(1e-6));
        assertThat(result(comparison, "fine-power").get("shareOfOptimum").number())
                .isCloseTo(19.913498 / 14.212296, within(1e-6));
        assertThat(Stream.of("link-adaptation", "round-robin", "near-far", "heuristic")
                        .map(name -> result(comparison, name)))
                .allMatch(row ->
                        row.get("feasible").flag() && row.get("shareOfOptimum").number() > 0.8);
        assertThat(result(comparison, "proportional-fair").get("throughput").number())
                .isGreaterThan(11);
        assertThat(comparison.get("notes").text()).contains("gains 40.1%", "\"powerSplits\": {\"step\": 0.01}");
        assertThat(Files.readString(folder.resolve("report.html"))).contains("gains 40.1%");
    }

    @ParameterizedTest
    @CsvSource({"feedback, 1, 15", "feedback, 2, 15", "uplink, 1, 9"})
    @Tag("long")
    void linkAdaptationIsAtFullStrength(String example, int seed, double packets) {
        Node scored = Cli.json("evaluate", example, "link-adaptation", "--seed", seed, "--no-share");

        assertThat(scored.get("feasible").flag()).isTrue();
        assertThat(scored.get("throughput").number()).isGreaterThan(packets);
    }

    @Test
    void aStudyUsesTheBoundWhereTheOptimumIsUnknown() throws IOException {
        Path study = Files.writeString(
                folder.resolve("study.yaml"),
                "{scenario: rush, vary: {vehicles: [3, 10]}, methods: [upper-bound, near-far], episodes: 2000}");
        Cli swept = Cli.run("sweep", study, "--out", folder.resolve("out"));
        List<String> rows = Files.readAllLines(folder.resolve("out/results.csv"));

        assertThat(swept.out()).contains("of optimum", "of bound");
        int shareOfBound = List.of(rows.get(0).split(",", -1)).indexOf("share_of_bound");
        assertThat(rows.get(1).split(",", -1)[shareOfBound]).isEmpty();
        assertThat(rows.get(3)).contains("upper-bound", "45.47");
        assertThat(rows.get(3).split(",", -1)[shareOfBound]).isEqualTo("1");
    }

    @Test
    @Tag("long")
    void aNumericalOptimumKeepsItsLimitOnTheTrueChannel() {
        Path scenario = Path.of("src/test/resources/inputs/slow-three.json");
        Node solved = Cli.json("solve", scenario, "--out", folder.resolve("plan.json"));
        Node scored = Cli.json("evaluate", scenario, folder.resolve("plan.json"), "--episodes", 400_000, "--no-share");

        assertThat(scored.get("outageIntervals").items().get(0).numbers()[0]).isLessThan(0.01);
        assertThat(scored.get("outage").numbers()[0])
                .isCloseTo(
                        solved.get("outage").numbers()[0],
                        within(2 * solved.get("outageError").numbers()[0]));
        assertThat(scored.get("throughput").number())
                .isCloseTo(
                        solved.get("throughput").number(),
                        within(solved.get("throughputError").number()));
    }

    @Test
    void noOutageSaysNothingOfATinyLimit() {
        assertThat(Cli.run(
                                "evaluate",
                                "src/test/resources/inputs/tiny-limit.json",
                                "safest",
                                "--simulate",
                                "--episodes",
                                20_000,
                                "--no-share")
                        .out())
                .contains("undecided");
    }

    @Test
    void aPolicyIsNotPlayedUnderReportsThatMeanSomethingElse() throws IOException {
        Path plan = folder.resolve("plan.json");
        Cli.json("solve", "cqi", "--out", plan);
        double first = requireNonNull(Scenarios.example("cqi").reports())
                .snrThresholdsDb()
                .get(0);

        Cli.run("evaluate", Cli.scenario(folder.resolve("moved.json"), "cqi", "[ " + first, "[ " + (first - 1)), plan)
                .assertRefused("plan.json", "levels cut at", "would mean something else");
        assertThat(Cli.run(
                                "evaluate",
                                Cli.scenario(folder.resolve("late.json"), "cqi", "\"delay\": 0", "\"delay\": 1"),
                                plan)
                        .err())
                .contains("a delay of 0", "a delay of 1");
    }
}
