package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.internal.documents.Node;

/** Version 4 of the saved policy, which can hold last attempts, and of the checkpoint, which counts unserved payloads. */
class StoredDroppingTest {
    @TempDir
    Path folder;

    @BeforeEach
    void copyFixtures() throws IOException {
        Fixtures.copy(Fixtures.FOLDER.resolveSibling("v4"), folder);
    }

    @Test
    void anIndexPolicyWithLastAttempts() {
        Node score = Cli.json("evaluate", "lanes", folder.resolve("no-dropping-plan.json"), "--no-share");

        assertThat(score.get("throughput").number()).isBetween(17.0157714, 17.0157715);
        assertThat(score.get("unserved").numbers()).containsOnly(0);
    }

    @Test
    void aFinishedRunIsReadAndExtended() {
        Path run = folder.resolve("planner");
        StoredFormatsTest.assertThroughput(14.057540313082855, "evaluate", "road", run);

        Node extended = Cli.json("train", "road", "--resume", "--steps", 400_000, "--out", run);

        assertThat(extended.get("steps").wholeNumber()).isGreaterThan(300_000);
        assertThat(extended.get("trueThroughput").number()).isGreaterThan(13.9);
    }
}
