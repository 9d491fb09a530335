package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.experiments.internal.cli.Commands;
import org.nomarl.experiments.internal.cli.Terminal;

class ProgressTest {
    @Test
    void aWatchedRunDrawsABarApartFromItsResult(@TempDir Path folder) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Commands.run(
                new Terminal(new PrintWriter(out), new PrintWriter(err), true),
                "train",
                "paper",
                "--agent",
                "q-learning",
                "--out",
                folder.toString());
        assertThat(err.toString()).containsPattern("\rq-learning +\\d+% \\[");
        assertThat(out.toString()).startsWith("limits").doesNotContain("\r");
    }
}
