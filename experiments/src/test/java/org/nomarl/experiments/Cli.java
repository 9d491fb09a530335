package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Node;

/** Runs a command in this process, as a user would type it. */
record Cli(int exitCode, String out, String err) {

    static Cli run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Noma.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        return new Cli(exitCode, out.toString(), err.toString());
    }

    /** The result of a command that must succeed. */
    static Node json(Object... arguments) {
        return run(Stream.concat(Arrays.stream(arguments), Stream.of("--json")).toArray())
                .result(0);
    }

    /** Standard output must be exactly one JSON object. */
    Node result(int expectedExitCode) {
        assertThat(exitCode).as(err).isEqualTo(expectedExitCode);
        assertThat(out).startsWith("{");
        return Documents.parse("output", out);
    }

    void assertRefused(String... parts) {
        assertThat(exitCode).as(err).isEqualTo(2);
        assertThat(out).isEmpty();
        assertThat(err).contains(parts).doesNotContain("Exception", "\tat ");
    }

    /** Whatever its input, a command gives a result or a clear refusal. */
    void assertDoneOrRefused(String input, String refusal) {
        assertThat(exitCode).as("%s: %s", input, err).isIn(0, 2, 3);
        if (exitCode == 2) {
            assertRefused(refusal);
        }
    }

    /** Writes an example with some text replaced; what to find and what to put alternate. */
    static Path scenario(Path file, String example, String... edits) throws IOException {
        String text = Scenarios.example(example).toJson();
        for (int at = 0; at + 1 < edits.length; at += 2) {
            assertThat(text).contains(edits[at]);
            text = text.replace(edits[at], edits[at + 1]);
        }
        return Files.writeString(file, text);
    }
}
