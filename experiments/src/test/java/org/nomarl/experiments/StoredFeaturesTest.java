package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.nomarl.experiments.StoredFormatsTest.assertThroughput;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Node;

/** The formats that 0.2.0 added or changed, on a scenario with reports and placements. */
class StoredFeaturesTest {
    @TempDir
    Path folder;

    private Path scenario;

    @BeforeEach
    void copyFixtures() throws IOException {
        Fixtures.copy(Fixtures.FOLDER.resolveSibling("v2"), folder);
        scenario = folder.resolve("scenario.yaml");
    }

    @ParameterizedTest
    @CsvSource({"optimal.json, 5.113754048417917", "table.csv, 5.113754048417917", "finished, 5.092000646673664"})
    void tables(String name, double throughput) {
        assertThroughput(throughput, "evaluate", scenario, folder.resolve(name));
    }

    @ParameterizedTest
    @CsvSource({
        "highway, dqn-network.json, 22.66",
        "highway, ppo-network.json, 26.94",
        "motorway, menu-network.json, 95.04"
    })
    void networks(String example, String name, double throughput) {
        assertThroughput(throughput, "evaluate", example, folder.resolve(name), "--episodes", 50);
    }

    @ParameterizedTest
    @CsvSource({"log.csv.gz, 5.208430315909551", "log.npz, 4.574529875313706"})
    void logs(String name, double throughput) {
        assertThroughput(
                throughput, "evaluate", scenario, folder.resolve("optimal.json"), "--data", folder.resolve(name));
    }

    @ParameterizedTest
    @CsvSource({
        "q-learning, 5.092000646673664",
        "q-learning-black-box, 4.161109819433554",
        "dqn, 4.657103516386667",
        "dqn-black-box, 2.588246841802688",
        "ppo, 4.185708160271818",
        "ppo-black-box, 3.5038201990225244"
    })
    void aStoppedRunGoesOnAsItWouldHave(String name, double throughput) throws IOException {
        Path run = folder.resolve("stopped").resolve(name);

        assertThat(Cli.run("train", scenario, "--resume", "--out", run).exitCode())
                .isIn(0, 3);

        StoredFormatsTest.assertLossesAsUninterrupted(run);
        assertThroughput(throughput, "evaluate", scenario, run);
    }

    @Test
    void aFinishedRunCanBeExtended() {
        Node result = Cli.json("train", scenario, "--resume", "--steps", 60_000, "--out", folder.resolve("finished"));

        assertThat(result.get("steps").integer()).isBetween(59_000, 60_000);
        assertThat(Documents.read(folder.resolve("finished/run.json"))
                        .get("extendedFrom")
                        .items())
                .extracting(Node::integer)
                .containsExactly(30_000);
    }

    @ParameterizedTest
    @CsvSource({"finished, 5.092", "comparison, 5.089", "study, 5.114"})
    void reportsAreDrawnAgain(String name, String throughput) {
        Cli.json("report", folder.resolve(name));

        assertThat(folder.resolve(name).resolve("report.html"))
                .content(java.nio.charset.StandardCharsets.UTF_8)
                .contains(throughput);
    }
}
