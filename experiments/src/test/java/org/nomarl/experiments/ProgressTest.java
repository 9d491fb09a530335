package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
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

    @Test
    void aStudysProgressNeverRunsBackwards(@TempDir Path folder) throws IOException {
        Path study = Files.writeString(
                folder.resolve("study.yaml"), "{scenario: road, methods: [q-learning, optimal], seeds: 12}");
        StringWriter err = new StringWriter();
        Commands.run(
                new Terminal(new PrintWriter(new StringWriter()), new PrintWriter(err), true),
                "sweep",
                study.toString(),
                "--threads",
                "4",
                "--out",
                folder.toString());
        assertThat(Pattern.compile("(\\d+)% \\[")
                        .matcher(err.toString())
                        .results()
                        .map(shown -> Integer.valueOf(shown.group(1)))
                        .toList())
                .hasSizeGreaterThan(1)
                .isSorted();
    }
}
