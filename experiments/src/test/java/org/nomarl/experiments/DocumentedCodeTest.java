package org.nomarl.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compiles and runs every Java sample in the docs, outside our packages as a user's project would. */
class DocumentedCodeTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "java-api.md, Example, confirmed true",
        "architecture.md, MonteCarloAgent, confirmed true",
        "architecture.md, Blockage, 13.7"
    })
    void aSampleRunsAsWritten(String page, String name, String output) throws Exception {
        String source = Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Path.of("../docs", page)))
                .results()
                .map(block -> block.group(1))
                .filter(code -> code.matches("(?s).*public (class|record) " + name + "\\b.*"))
                .findFirst()
                .orElseThrow();
        Path printed = folder.resolve("printed.txt");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Files.writeString(folder.resolve(name + ".java"), source)
                                .toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(printed.toFile())
                .start();
        assertThat(Installation.finish(process)).as(Files.readString(printed)).isZero();
        assertThat(printed).content(UTF_8).contains(output);
    }
}
