package org.nomarl.experiments;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    /** The bars lie 3% under what the run reached when it was not stopped. */
    @ParameterizedTest
    @CsvSource({"q-learning, 4.94", "dqn, 4.52", "dqn-black-box, 3.53", "ppo-black-box, 3.90"})
    void aStoppedRunFinishesWell(String name, double least) throws IOException {
        StoredFormatsTest.assertFinishesWell(
                folder.resolve("scenario.yaml"), folder.resolve("stopped").resolve(name), least);
    }
}
