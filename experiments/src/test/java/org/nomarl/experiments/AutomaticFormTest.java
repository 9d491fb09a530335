package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.internal.documents.Documents;

/** Six users with few states, but with so many transmissions that a joint table over all of them is refused. */
class AutomaticFormTest {
    private static final Path SCENARIO = Path.of("src/test/resources/inputs/many-transmissions.json");

    @TempDir
    Path folder;

    /** Runs this short need not be confirmed, so the form is read from the saved result. */
    private String formOf(Object... options) {
        Path run = folder.resolve("run");
        Cli trained = Cli.run(Stream.concat(
                        Stream.of("train", SCENARIO, "--set", "rounds=4", "--no-share", "--out", run),
                        Stream.of(options))
                .toArray());
        assertThat(trained.exitCode()).as(trained.err()).isIn(0, 3);
        return Documents.read(run.resolve("result.json")).get("form").text();
    }

    @Test
    void aNewRunTakesThePerUserFormAndKeepsIt() {
        assertThat(formOf("--agent", "planner", "--steps", 20_000)).isEqualTo("per-user");
        assertThat(formOf("--agent", "planner", "--steps", 30_000, "--resume", "--set", "form=auto"))
                .isEqualTo("per-user");
    }

    @Test
    void aLogIsLearnedInThePerUserForm() {
        Path log = folder.resolve("log.csv");
        Cli.json("collect", SCENARIO, "--steps", 100_000, "--out", log);

        assertThat(formOf("--agent", "fqi", "--data", log)).isEqualTo("per-user");
    }

    @Test
    void aJointRunThatWasRecordedAsAutomaticStaysJoint() throws IOException {
        formOf("--agent", "planner", "--steps", 200_000, "--set", "form=joint");
        Path record = folder.resolve("run/run.json");
        Files.writeString(record, Files.readString(record).replace("\"joint\"", "\"auto\""));

        assertThat(formOf("--agent", "planner", "--steps", 220_000, "--resume")).isEqualTo("joint");
    }
}
