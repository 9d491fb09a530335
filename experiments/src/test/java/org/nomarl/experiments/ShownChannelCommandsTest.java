package org.nomarl.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.internal.documents.Node;

class ShownChannelCommandsTest {
    @TempDir
    Path folder;

    private static double throughput(Node result) {
        return result.get("throughput").number();
    }

    @ParameterizedTest
    @CsvSource({"cqi, report_2", "bursts, report_1", "spots, distance_1"})
    void anExportedTableScoresTheSame(String name, String column) throws IOException {
        Node solved = Cli.json("solve", name, "--out", folder.resolve("policy.json"));
        Cli.json("export", name, folder.resolve("policy.json"), "--out", folder.resolve("table.csv"));
        Node scored = Cli.json("evaluate", name, folder.resolve("table.csv"));

        assertThat(Files.readAllLines(folder.resolve("table.csv")).get(0)).contains(column);
        assertThat(scored.get("exact").flag()).isTrue();
        assertThat(throughput(scored)).isCloseTo(throughput(solved), within(1e-9));
    }

    @Test
    void aBoundOrAnEstimateIsNeverShownAsExact() {
        Node numerical = Cli.json("solve", "drive", "--out", folder.resolve("drive.json"));
        Node unknown = Cli.json("solve", "jam");

        assertThat(numerical.get("throughputError").number()).isPositive();
        assertThat(Cli.json("solve", "cqi").find("throughputError")).isEmpty();
        assertThat(unknown.get("upperBound").number()).isCloseTo(16.45, within(0.02));
        assertThat(unknown.get("warnings").items()).hasSize(1);
        assertThat(Cli.json("evaluate", "drive", folder.resolve("drive.json"), "--episodes", 2000, "--no-share")
                        .get("exact")
                        .flag())
                .isFalse();
        Cli.run("export", "drive", folder.resolve("drive.json"), "--out", folder.resolve("never.csv"))
                .assertRefused("continuous");
    }

    @Test
    void aPolicyIsScoredWhereverItsInputsCanBeGiven() throws IOException {
        Path drive = folder.resolve("drive.json");
        Path withoutReports = folder.resolve("road.json");
        Path cqi = folder.resolve("cqi.json");
        Cli.json("solve", "drive", "--out", drive);
        Cli.json("solve", "road", "--out", withoutReports);
        Cli.json("solve", "cqi", "--out", cqi);

        assertThat(throughput(Cli.json("evaluate", "spots", drive))).isCloseTo(14.99, within(0.4));
        assertThat(Cli.json("evaluate", "road", drive).get("exact").flag()).isTrue();
        assertThat(throughput(Cli.json("evaluate", "cqi", withoutReports))).isCloseTo(14.212296373, within(1e-6));
        Cli.run("evaluate", "road", cqi).assertRefused("cqi.json", "report_1");
        Cli.run("evaluate", "bursts", cqi).assertRefused("5 levels", "4 levels");
    }

    @Test
    void bandsByDistanceAddUpAndADroppedPlacementIsWarnedOf() throws IOException {
        Path far = Cli.scenario(
                folder.resolve("far.json"),
                "spots",
                "20.0, 50.0, 80.0, 100.0",
                "20, 30, 40, 50, 60, 70, 80, 2000",
                "0.01,",
                "0.13,");
        Cli.json("solve", far, "--out", folder.resolve("policy.json"));
        Node scored = Cli.json("evaluate", far, folder.resolve("policy.json"));

        assertThat(scored.get("byDistance").items().stream()
                        .filter(band -> band.get("user").integer() == 1)
                        .mapToDouble(band -> band.get("share").number() * throughput(band))
                        .sum())
                .isCloseTo(throughput(scored), within(1e-9));
        assertThat(scored.get("warnings").items())
                .extracting(Node::text)
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("2000 m", "user 1"),
                        warning -> assertThat(warning).contains("on purpose", "12.5% of the episodes"));
    }

    @Test
    @Tag("long")
    void compareAndStudiesShowTheBaselines() throws IOException {
        Map<String, Double> results = Cli.json(
                        "compare", "cqi", "--agents", "none", "--episodes", 10_000, "--out", folder)
                .get("results")
                .items()
                .stream()
                .collect(Collectors.toMap(row -> row.get("method").text(), ShownChannelCommandsTest::throughput));
        Path study = Files.writeString(
                folder.resolve("study.yaml"),
                "{scenario: bursts, vary: {reports.delay: [0, 2]}, methods: [upper-bound, no-reports]}");

        assertThat(results.get("no-reports")).isCloseTo(14.212296373, within(1e-6));
        assertThat(results.get("link-adaptation")).isBetween(results.get("no-reports"), results.get("optimal"));
        assertThat(Cli.json("sweep", study, "--out", folder.resolve("study"))
                        .get("failed")
                        .integer())
                .isZero();
        assertThat(folder.resolve("study/results.csv")).content(UTF_8).contains("18.91702", "17.31972");
    }

    @ParameterizedTest
    @CsvSource({
        "q-learning, cqi, 0.98, rounds=30 memory=0",
        "q-learning, bursts, 0.95, rounds=15 memory=1",
        "q-learning, drive, 0.97, rounds=30 memory=0",
        "dqn, bursts, 0.95, rounds=15 updates=1200",
        "dqn, spots, 0.9, rounds=15 updates=1200 memory=1",
        "ppo, cqi, 0.9, rounds=30 replayedSteps=4e5"
    })
    @Tag("long")
    void learnersUseWhatIsShown(String agent, String name, double share, String settings) {
        List<Object> train = new ArrayList<>(
                List.of("train", name, "--agent", agent, "--steps", 600_000, "--no-share", "--out", folder));
        for (String setting : settings.split(" ", -1)) {
            train.addAll(List.of("--set", setting));
        }
        assertThat(Cli.json(train.toArray()).get("blackBox").flag()).isFalse();
        Node scored = Cli.json("evaluate", name, folder, "--episodes", 100_000, "--no-share");

        assertThat(scored.get("feasible").flag()).isTrue();
        assertThat(throughput(scored)).isGreaterThan(share * throughput(Cli.json("solve", name)));
    }

    @Test
    void aFinishedRunGoesOnWithMoreSteps() throws IOException {
        Node first = Cli.run("train", "road", "--agent", "q-learning", "--steps", 5_000, "--out", folder, "--json")
                .result(3);
        long advised = first.get("stepsNeeded").wholeNumber();
        Node second = Cli.json("train", "road", "--resume", "--steps", 3 * advised, "--out", folder);
        Node third = Cli.json("train", "road", "--resume", "--steps", 1_000_000, "--out", folder);
        byte[] policy = Files.readAllBytes(folder.resolve("policy.json"));

        assertThat(second.get("steps").wholeNumber()).isBetween(3 * advised - 50, 3 * advised);
        assertThat(throughput(third)).isGreaterThan(Math.max(14, throughput(second)));
        assertThat(Files.readAllLines(folder.resolve("curve.csv"))).hasSizeGreaterThan(360);
        Cli.run("train", "road", "--resume", "--steps", 500_000, "--out", folder)
                .assertRefused("only be made longer");
        Files.delete(folder.resolve("checkpoint.bin"));
        Cli.json("train", "road", "--resume", "--out", folder);
        assertThat(folder.resolve("policy.json")).hasBinaryContent(policy);
    }
}
