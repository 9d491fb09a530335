package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.internal.study.JobResult;

/** What users stored with an earlier release must open whole, with the results it had then. */
class StoredFormatsTest {
    @TempDir
    Path folder;

    private Path scenario;

    @BeforeEach
    void copyFixtures() throws IOException {
        Fixtures.copyTo(folder);
        scenario = folder.resolve("scenario.json");
    }

    static void assertThroughput(double expected, Object... command) {
        assertThat(Cli.json(command).get("throughput").number()).isCloseTo(expected, within(1e-9));
    }

    @Test
    void scenarios() {
        assertThroughput(5.4585218239406545, "solve", scenario);
        assertThroughput(1.945439705233761, "solve", folder.resolve("measured.yaml"));
    }

    @ParameterizedTest
    @CsvSource({
        "optimal.json, 5.4585218239406545",
        "table.csv, 5.4585218239406545",
        "q-learning, 5.373391970029582",
        "dqn, 5.375681880919785",
        "fqi, 5.002307149103673",
        "memory.json, 5.373391970029582"
    })
    void policies(String name, double throughput) {
        assertThroughput(throughput, "evaluate", scenario, folder.resolve(name));
    }

    @Test
    void aNetwork() {
        assertThroughput(
                146.88, "evaluate", "motorway", folder.resolve("network.json"), "--episodes", 50, "--no-share");
    }

    @Test
    void aNetworkWithAnOutputPerAction() {
        assertThroughput(
                59.95801469657062, "evaluate", folder.resolve("wide.json"), folder.resolve("wide-network.json"));
    }

    @Test
    void aGzippedLog() {
        assertThroughput(
                6, "evaluate", scenario, folder.resolve("optimal.json"), "--data", folder.resolve("log.csv.gz"));
    }

    @Test
    void aNumPyLogIsStillWrittenWithTheSameArrays() throws IOException {
        Cli.json("collect", scenario, "--steps", 40, "--out", folder.resolve("again.npz"));

        try (ZipFile then = new ZipFile(folder.resolve("log.npz").toFile());
                ZipFile now = new ZipFile(folder.resolve("again.npz").toFile())) {
            for (ZipEntry array : then.stream().toList()) {
                assertThat(now.getInputStream(now.getEntry(array.getName())))
                        .hasSameContentAs(then.getInputStream(array));
            }
        }
        assertThat(folder.resolve("again.actions.csv")).hasSameBinaryContentAs(folder.resolve("log.actions.csv"));
    }

    /** The bars lie 3% under what the run reached when it was not stopped. */
    @ParameterizedTest
    @CsvSource({
        "dqn, dqn-searching, 5.21",
        "dqn, dqn-memory-searching, 5.17",
        "q-learning, q-learning-searching, 5.2",
        "q-learning, q-learning-memory-confirming, 5.21"
    })
    void aStoppedRunFinishesWell(String agent, String name, double least) throws IOException {
        assertFinishesWell(scenario, folder.resolve("stopped").resolve(name), least, "--agent", agent);
    }

    /** These were not confirmed when they were not stopped, either. */
    @ParameterizedTest
    @CsvSource({"dqn, dqn-textbook-searching", "q-learning, q-learning-textbook-searching"})
    void aStoppedTextbookRunGoesOnFromWhatItHadLearned(String agent, String name) throws IOException {
        Path run = folder.resolve("stopped").resolve(name);

        assertThat(Cli.run("train", scenario, "--agent", agent, "--resume", "--out", run)
                        .exitCode())
                .isIn(0, 3);

        assertThat(column(run.resolve("curve.csv"), 0))
                .hasSameSizeAs(column(run.resolve("uninterrupted-curve.csv"), 0));
        assertThat(Cli.json("evaluate", scenario, run).get("throughput").number())
                .isGreaterThan(3.7);
    }

    /** The stored rounds stay as they are, so the search was not begun again. */
    static void assertFinishesWell(Path scenario, Path run, double least, Object... flags) throws IOException {
        List<Double> prices = column(run.resolve("uninterrupted-curve.csv"), 3);
        int stored = Math.min(prices.size(), column(run.resolve("curve.csv"), 3).size());

        Cli.json(Stream.concat(Stream.of("train", scenario, "--resume", "--no-share", "--out", run), Stream.of(flags))
                .toArray());

        assertThat(column(run.resolve("curve.csv"), 3)).hasSameSizeAs(prices);
        assertThat(column(run.resolve("curve.csv"), 3).subList(0, stored)).isEqualTo(prices.subList(0, stored));
        Node score = Cli.json("evaluate", scenario, run, "--no-share");
        assertThat(score.get("feasible").flag()).isTrue();
        assertThat(score.get("throughput").number()).isGreaterThan(least);
    }

    private static List<Double> column(Path curve, int index) throws IOException {
        return Files.readAllLines(curve).stream()
                .skip(1)
                .map(row -> Double.valueOf(row.split(",", -1)[index]))
                .toList();
    }

    @Test
    void anOfflineRunsFolder() {
        Path run = folder.resolve("fqi");

        Cli.run(
                        "train",
                        scenario,
                        "--agent",
                        "fqi",
                        "--data",
                        folder.resolve("log.csv"),
                        "--resume",
                        "--out",
                        run,
                        "--json")
                .result(3);
    }

    @Test
    void aStudysFolder() throws IOException {
        Cli.json("sweep", folder.resolve("study.yaml"), "--out", folder.resolve("study"));

        try (Stream<Path> jobs = Files.list(Fixtures.FOLDER.resolve("study/jobs"))) {
            assertThat(jobs.map(JobResult::read)).hasSize(4).allMatch(JobResult::exact);
        }
    }

    @Test
    void aLog() {
        assertThroughput(
                5.520262679212413,
                "evaluate",
                scenario,
                folder.resolve("optimal.json"),
                "--data",
                folder.resolve("log.csv"));
    }

    @ParameterizedTest
    @CsvSource({"q-learning, 5.373391970029582", "dqn, 5.375681880919785"})
    void aFinishedRunKeepsItsResult(String agent, double throughput) {
        Path run = folder.resolve(agent);
        double estimate =
                Documents.read(run.resolve("result.json")).get("throughput").number();

        assertThroughput(estimate, "train", scenario, "--agent", agent, "--resume", "--out", run);
        assertThroughput(throughput, "evaluate", scenario, run);
    }

    @ParameterizedTest
    @ValueSource(strings = {"q-learning", "dqn"})
    void aLostPolicyIsConfirmedAgainFromTheCheckpoint(String agent) throws IOException {
        Path run = folder.resolve(agent);
        Files.delete(run.resolve("policy.json"));

        Cli.json("train", scenario, "--agent", agent, "--resume", "--out", run);

        assertThat(Cli.json("evaluate", scenario, run).get("throughput").number())
                .isGreaterThan(5.21);
    }

    @Test
    void aStudyAndAFinishedJob() {
        assertThat(Cli.json("sweep", folder.resolve("study.yaml"), "--out", folder.resolve("swept"))
                        .get("rows")
                        .integer())
                .isEqualTo(4);
        assertThat(JobResult.read(folder.resolve("job.json")).outage()).containsExactly(0.051341760221928705);
    }
}
