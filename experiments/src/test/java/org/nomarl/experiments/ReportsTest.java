package org.nomarl.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.internal.chart.ActionMap;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Svg;

class ReportsTest {
    @TempDir
    Path folder;

    private static List<String> methods(Node comparison) {
        return comparison.get("results").items().stream()
                .map(result -> result.get("method").text())
                .toList();
    }

    @Test
    void compareShowsEveryMethodAndNeverCreditsABrokenLimit() throws Exception {
        Node comparison = Cli.json(
                "compare",
                "paper",
                "--steps",
                100_000,
                "--set",
                "updates=600",
                "--seeds",
                2,
                "--episodes",
                10_000,
                "--out",
                folder);
        assertThat(methods(comparison))
                .containsExactly(
                        "optimal",
                        "bisection",
                        "order-1>2",
                        "order-2>1",
                        "oma",
                        "fdma",
                        "fine-power",
                        "link-adaptation",
                        "round-robin",
                        "proportional-fair",
                        "near-far",
                        "heuristic",
                        "random",
                        "q-learning",
                        "q-learning",
                        "dqn",
                        "dqn");
        for (String chart : List.of(
                "ranking",
                "frontier",
                "curve-policy",
                "curve-throughput",
                "curve-gap",
                "curve-outage",
                "curve-lambda",
                "policy-q-learning",
                "policy-dqn")) {
            assertThat(javax.xml.parsers.DocumentBuilderFactory.newInstance()
                            .newDocumentBuilder()
                            .parse(folder.resolve(chart + ".svg").toFile())
                            .getElementsByTagName("text")
                            .getLength())
                    .isGreaterThan(8);
            assertThat(Files.readAllLines(folder.resolve(chart + ".csv"))).hasSizeGreaterThan(10);
        }
        assertThat(folder.resolve("ranking.svg"))
                .content(UTF_8)
                .containsSubsequence(">fine-power<", ">optimal<", ">oma<", ">random<", ">not kept<");
        assertThat(folder.resolve("frontier.svg"))
                .content(UTF_8)
                .contains("q-learning")
                .doesNotContain("order-1", ">random<");
        String greedy = Cli.run(
                        "compare",
                        "paper",
                        "--agents",
                        "q-learning",
                        "--lambda",
                        0,
                        "--baselines",
                        "none",
                        "--steps",
                        100_000,
                        "--out",
                        folder)
                .out();
        assertThat(greedy).containsPattern("q-learning +model-based planning +1 +15\\.\\d+ +1 +1 +- +broken");
    }

    @Test
    void aLetterStandsForOneActionInAllMapsOfAReport() {
        List<Figure> maps = ActionMap.figures(
                List.of(map("far first", 0.9, "near first", 0.1), map("near first", 0.6, "far first", 0.4)));

        assertThat(maps)
                .hasSize(2)
                .allSatisfy(map -> assertThat(Svg.of(map.drawing(), "").replaceAll("<[^>]*>|\\n", ""))
                        .contains("Afar firstBnear first"));
    }

    private static ActionMap map(String first, double often, String second, double seldom) {
        return new ActionMap(
                "map",
                "",
                "",
                Axis.of("slots left", List.of("1", "2")),
                Axis.of("backlog", List.of("1")),
                List.of(
                        new ActionMap.Cell("policy", 0, 0, first, often, 0.5, 0),
                        new ActionMap.Cell("policy", 1, 0, second, seldom, 0.5, 0)));
    }

    @Test
    void compareCarriesOnWithoutWhatDoesNotFit() {
        Cli run = Cli.run(
                "compare",
                "motorway",
                "--steps",
                30_000,
                "--set",
                "rounds=2",
                "--set",
                "mixture=false",
                "--set",
                "updates=10",
                "--set",
                "factored=true",
                "--episodes",
                200,
                "--baselines",
                "heuristic,random",
                "--out",
                folder,
                "--json");
        assertThat(methods(run.result(0))).containsExactly("priced", "heuristic", "random", "dqn");
        assertThat(run.err()).contains("without q-learning");
        assertThat(folder.resolve("outage-by-user.svg")).exists();
        assertThat(folder.resolve("schedule-priced.pdf")).exists();
        assertThat(run.result(0)
                        .get("results")
                        .items()
                        .get(1)
                        .get("shareOfBound")
                        .number())
                .isBetween(0.9, 1.0);
    }

    @Test
    void onAChannelWithMemoryEverythingIsSimulated() {
        Node comparison = Cli.json(
                "compare",
                "jam",
                "--agents",
                "q-learning",
                "--steps",
                100_000,
                "--set",
                "rounds=10",
                "--episodes",
                5_000,
                "--baselines",
                "independent-plan,oma,random",
                "--out",
                folder);
        assertThat(methods(comparison)).containsExactly("priced", "independent-plan", "oma", "random", "q-learning");
        assertThat(comparison.get("results").items().get(2).get("form").text()).isEqualTo("priced plan");
        assertThat(comparison.get("results").items())
                .noneMatch(result -> result.get("exact").flag());
    }

    @Test
    void thePlacementMeansAgreeWithIndependentOnes() {
        Map<String, double[]> reference = Map.of(
                "0.001 free order",
                new double[] {14.99, 2.3},
                "0.001 1>2 only",
                new double[] {12.39, 4.4},
                "0.001 2>1 only",
                new double[] {14.48, 2.5},
                "0.1 free order",
                new double[] {16.38, 2.0},
                "0.1 1>2 only",
                new double[] {14.96, 3.4},
                "0.1 2>1 only",
                new double[] {15.84, 2.3});
        Map<String, Double> means = Cli.json("reproduce", "--out", folder).get("results").items().stream()
                .collect(Collectors.toMap(
                        row -> row.get("maxOutage").text() + " "
                                + row.get("order").text(),
                        row -> row.get("optimal").number()));
        reference.forEach((key, meanAndDeviation) -> assertThat(means.get(key))
                .isCloseTo(meanAndDeviation[0], within(2 * meanAndDeviation[1] * Math.sqrt(1 / 100.0 + 1 / 300.0))));
        assertThat(folder.resolve("figure-1.csv")).content(UTF_8).contains("free order,20,9.3172465");
    }

    @Test
    void aPlacementWhoseLimitCannotBeMetCountsAsZeroInAChart() throws IOException {
        Path study = Files.writeString(
                folder.resolve("far.yaml"),
                "{scenario: road, methods: [optimal], placements: {count: 40, nearestMeters: 10, farthestMeters: 900}}");
        Cli swept = Cli.run("sweep", study, "--out", folder);
        List<String[]> rows = Files.readAllLines(folder.resolve("results.csv")).stream()
                .skip(1)
                .map(row -> row.split(",", -1))
                .filter(row -> row[7].equals("true"))
                .toList();

        assertThat(rows).hasSizeBetween(2, 30);
        assertThat(swept.out()).contains(rows.size() + " kept, " + (40 - rows.size()) + " broken");
        assertThat(Double.parseDouble(Files.readAllLines(folder.resolve("throughput.csv"))
                        .get(1)
                        .split(",", -1)[2]))
                .isCloseTo(
                        rows.stream()
                                        .mapToDouble(row -> Double.parseDouble(row[9]))
                                        .sum()
                                / 40,
                        within(1e-6));
        assertThat(folder.resolve("throughput.svg")).content(UTF_8).contains("not kept");
        assertThat(folder.resolve("feasible.csv"))
                .content(UTF_8)
                .contains("," + Numbers.exact(2.5 * rows.size()) + ",");
    }

    @Test
    void aNewReportRemovesTheEarlierOnesChartsAndNothingElse() throws IOException {
        Cli.json(
                "compare",
                "paper",
                "--agents",
                "q-learning",
                "--steps",
                20_000,
                "--baselines",
                "none",
                "--out",
                folder);
        Path own = Files.writeString(folder.resolve("notes.csv"), "mine");
        assertThat(folder.resolve("policy-q-learning.svg")).exists();
        Cli.json("compare", "road", "--agents", "none", "--baselines", "none", "--out", folder, "--overwrite");
        assertThat(folder).isDirectoryNotContaining("glob:**/{policy,curve}-*");
        assertThat(own).hasContent("mine");
        assertThat(folder.resolve("frontier.svg")).exists();
    }
}
