package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.internal.Documents;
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

    private static void assertThroughput(double expected, Object... command) {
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
        "dqn, 5.375681880919785"
    })
    void policies(String name, double throughput) {
        assertThroughput(throughput, "evaluate", scenario, folder.resolve(name));
    }

    @Test
    void aNetwork() {
        assertThroughput(146.88, "evaluate", "motorway", folder.resolve("network.json"), "--episodes", 50);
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
    void aCheckpointGivesItsPolicyAgain(String agent, double throughput) throws IOException {
        Path run = folder.resolve(agent);
        double estimate =
                Documents.read(run.resolve("result.json")).get("throughput").number();
        Files.delete(run.resolve("policy.json"));
        assertThroughput(estimate, "train", scenario, "--agent", agent, "--resume", "--out", run);
        assertThroughput(throughput, "evaluate", scenario, run);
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
