package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.internal.documents.Documents;

/** Version 3 of the saved policy and of the checkpoint. */
class StoredCoreTest {
    @TempDir
    Path folder;

    @BeforeEach
    void copyFixtures() throws IOException {
        Fixtures.copy(Fixtures.FOLDER.resolveSibling("v3"), folder);
    }

    @Test
    void aTable() {
        StoredFormatsTest.assertThroughput(
                5.113754048417917, "evaluate", folder.resolve("scenario.yaml"), folder.resolve("optimal.json"));
    }

    @ParameterizedTest
    @CsvSource({"highway, per-action-network.json, 0.88", "motorway, factored-network.json, 147.02"})
    void networks(String example, String name, double throughput) {
        StoredFormatsTest.assertThroughput(
                throughput, "evaluate", example, folder.resolve(name), "--episodes", 50, "--no-share");
    }

    @Test
    void aPricedPlan() {
        StoredFormatsTest.assertThroughput(19.24005438990763, "evaluate", "lanes", folder.resolve("priced-plan.json"));
    }

    private Path cell(String name) {
        return folder.resolve("cell").resolve(name);
    }

    @ParameterizedTest
    @CsvSource({"optimal.json, 29.429563127740444", "table.csv, 29.429563127740444", "finished, 29.4271850025198"})
    void policiesWithSubchannels(String name, double throughput) {
        StoredFormatsTest.assertThroughput(throughput, "evaluate", cell("cell.yaml"), cell(name));
    }

    @Test
    void anActorForManyUsers() {
        StoredFormatsTest.assertThroughput(4.893408987001514, "evaluate", "rush", cell("actor.json"), "--no-share");
    }

    @ParameterizedTest
    @CsvSource({"log.csv.gz, 29.050915726461906", "log.npz, 29.795279598925724"})
    void logsWithSubchannels(String name, double throughput) {
        StoredFormatsTest.assertThroughput(
                throughput, "evaluate", cell("cell.yaml"), cell("optimal.json"), "--data", cell(name));
    }

    @ParameterizedTest
    @CsvSource({"finished, 29.427", "comparison, 29.430", "study, 29.430"})
    void reportsAreDrawnAgain(String name, String throughput) {
        Cli.json("report", cell(name));

        assertThat(cell(name).resolve("report.html"))
                .content(java.nio.charset.StandardCharsets.UTF_8)
                .contains(throughput);
    }

    @Test
    void aFinishedRunThatGivesPayloadsUpKeepsItsResult() {
        double estimate =
                Documents.read(cell("finished/result.json")).get("throughput").number();

        StoredFormatsTest.assertThroughput(estimate, "train", cell("cell.yaml"), "--resume", "--out", cell("finished"));
        StoredFormatsTest.assertThroughput(29.4271850025198, "evaluate", cell("cell.yaml"), cell("finished"));
        Cli.run("train", cell("cell.yaml"), "--resume", "--no-dropping", "--out", cell("finished"))
                .assertRefused("noDropping was false");
    }

    /** The bars lie 3% under what the run reached when it was not stopped. */
    @ParameterizedTest
    @CsvSource({
        "q-learning-per-user, 28.54",
        "dqn-per-user, 28.54",
        "ppo-per-user, 28.54",
        "ppo-in-parts, 28.08",
        "dqn-in-parts, 27.81"
    })
    void aStoppedRunWithSubchannelsFinishesWell(String name, double least) throws IOException {
        StoredFormatsTest.assertFinishesWell(cell("cell.yaml"), cell("stopped").resolve(name), least);
    }

    /** The bars lie 3% under what the run reached when it was not stopped. */
    @ParameterizedTest
    @CsvSource({"q-learning, 4.94", "dqn, 4.52", "dqn-black-box, 3.53", "ppo-black-box, 3.90"})
    void aStoppedRunFinishesWell(String name, double least) throws IOException {
        StoredFormatsTest.assertFinishesWell(
                folder.resolve("scenario.yaml"), folder.resolve("stopped").resolve(name), least);
    }
}
