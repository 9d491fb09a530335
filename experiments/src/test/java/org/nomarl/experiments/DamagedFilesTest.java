package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.nomarl.env.internal.Seeds;

/** Whatever happens to a file, the command gives a result or a clear refusal. */
class DamagedFilesTest {
    private static final List<String> SCRAPS = List.of(
            "",
            "-1",
            "0",
            "1e400",
            "NaN",
            "null",
            "\"",
            "[",
            "]",
            "{}",
            "[]",
            ",",
            ";",
            "\n",
            ":",
            "&a",
            "*a",
            "!!java.io.File",
            "99999999999",
            "0.5",
            "é",
            "\0",
            ">");

    private Path folder;

    @BeforeProperty
    void copyFixtures() throws IOException {
        folder = Files.createTempDirectory("damaged");
        Fixtures.copyTo(folder);
    }

    @AfterProperty
    void removeThem() throws IOException {
        org.apache.commons.io.FileUtils.deleteDirectory(folder.toFile());
    }

    private static String damage(String text, Random random) {
        int at = random.nextInt(text.length());
        String scrap = SCRAPS.get(random.nextInt(SCRAPS.size()));
        List<java.util.regex.MatchResult> words =
                Pattern.compile("[\\w.+/=-]+").matcher(text).results().toList();
        java.util.regex.MatchResult word = words.get(random.nextInt(words.size()));
        return switch (random.nextInt(5)) {
            case 0 -> text.substring(0, at);
            case 1 -> text.substring(0, at) + scrap + text.substring(Math.min(text.length(), at + random.nextInt(8)));
            case 2 -> text.substring(0, at) + (char) random.nextInt(256) + text.substring(at + 1);
            default -> text.substring(0, word.start()) + scrap + text.substring(word.end());
        };
    }

    private void check(long seed, String name, Runnable use) throws IOException {
        Files.writeString(
                folder.resolve(name),
                damage(
                        Files.readString(Fixtures.FOLDER.resolve(name), StandardCharsets.ISO_8859_1),
                        new Random(Seeds.derive(seed))),
                StandardCharsets.ISO_8859_1);
        use.run();
    }

    private void command(String line) {
        Cli run = Cli.run(Arrays.stream(line.split(" "))
                .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
                .toArray());
        assertThat(run.exitCode()).as(run.err()).isIn(0, 2, 3);
        if (run.exitCode() == 2) {
            run.assertRefused("error: " + folder);
        }
    }

    @Property(tries = 300, seed = "1")
    void jsonScenario(@ForAll long seed) throws IOException {
        check(seed, "scenario.json", () -> command("solve @scenario.json"));
    }

    @Property(tries = 300, seed = "2")
    void yamlScenario(@ForAll long seed) throws IOException {
        check(seed, "measured.yaml", () -> command("solve @measured.yaml"));
    }

    @Property(tries = 100, seed = "3")
    void trace(@ForAll long seed) throws IOException {
        check(seed, "drive.csv", () -> command("solve @measured.yaml"));
    }

    @Property(tries = 300, seed = "4")
    void savedPolicy(@ForAll long seed) throws IOException {
        check(seed, "optimal.json", () -> command("evaluate @scenario.json @optimal.json"));
    }

    @Property(tries = 200, seed = "5")
    void policyTable(@ForAll long seed) throws IOException {
        check(seed, "table.csv", () -> command("evaluate @scenario.json @table.csv"));
    }

    @Property(tries = 200, seed = "6")
    void log(@ForAll long seed) throws IOException {
        check(seed, "log.csv", () -> command("evaluate @scenario.json @optimal.json --data @log.csv"));
    }

    @Property(tries = 30, seed = "7")
    void checkpoint(@ForAll long seed) throws IOException {
        check(
                seed,
                "q-learning/checkpoint.bin",
                () -> command("train @scenario.json --agent q-learning --resume --out @q-learning"));
    }

    @Property(tries = 60, seed = "8")
    void runRecord(@ForAll long seed) throws IOException {
        check(
                seed,
                "q-learning/run.json",
                () -> command("train @scenario.json --agent q-learning --resume --out @q-learning"));
    }

    @Property(tries = 100, seed = "9")
    void study(@ForAll long seed) throws IOException {
        check(seed, "study.yaml", () -> command("sweep @study.yaml --out @swept"));
    }
}
