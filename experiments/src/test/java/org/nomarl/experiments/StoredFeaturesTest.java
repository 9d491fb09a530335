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
        assertThroughput(throughput, "evaluate", example, folder.resolve(name), "--episodes", 50, "--no-share");
    }

    @ParameterizedTest
    @CsvSource({"log.csv.gz, 5.208430315909551", "log.npz, 4.574529875313706"})
    void logs(String name, double throughput) {
        assertThroughput(
                throughput, "evaluate", scenario, folder.resolve("optimal.json"), "--data", folder.resolve(name));
    }

    /** The bars lie 3% under what the run reached when it was not stopped. */
    @ParameterizedTest
    @CsvSource({
        "q-learning, 4.93",
        "q-learning-black-box, 4.03",
        "dqn, 4.51",
        "dqn-black-box, 2.51",
        "ppo, 4.06",
        "ppo-black-box, 3.39"
    })
    void aStoppedRunFinishesWell(String name, double least) throws IOException {
        StoredFormatsTest.assertFinishesWell(scenario, folder.resolve("stopped").resolve(name), least);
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
