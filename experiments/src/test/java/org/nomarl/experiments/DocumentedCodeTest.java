package org.nomarl.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compiles and runs every Java sample in the docs and in {@code examples}, outside our packages as a user's project would. */
class DocumentedCodeTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"java-api.md, Example, confirmed true", "java-api.md, Blockage, 13.7", "java-api.md, Deadlines, 6.29"})
    void aSampleRunsAsWritten(String page, String name, String output) throws Exception {
        String source = Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Path.of("../docs", page)))
                .results()
                .map(block -> block.group(1))
                .filter(code -> code.matches("(?s).*public (class|record) " + name + "\\b.*"))
                .findFirst()
                .orElseThrow();

        assertPrints(Files.writeString(folder.resolve(name + ".java"), source), output, false);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "OwnSimulator; confirmed true, model-free true; true",
                "OwnNetwork; confirmed true, 0.9; false",
                "OwnAgent; confirmed true, 8.; false"
            })
    void anExampleRuns(String name, String output, boolean runsLong) throws Exception {
        assertPrints(Path.of("../examples", name + ".java").toAbsolutePath(), output, runsLong);
    }

    private void assertPrints(Path source, String output, boolean runsLong) throws Exception {
        Path printed = folder.resolve("printed.txt");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Dai.djl.offline=true",
                        "-DOPT_OUT_TRACKING=true",
                        "-XX:+UseSerialGC",
                        runsLong ? "-XX:+TieredCompilation" : Installation.SHORT_LIVED,
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(printed.toFile())
                .start();
        assertThat(Installation.finish(process)).as(Files.readString(printed)).isZero();
        assertThat(printed).content(UTF_8).contains(output);
    }
}
