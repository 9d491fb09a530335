package org.nomarl.experiments;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

    @TempDir
    Path folder;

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

    @ParameterizedTest
    @CsvSource(textBlock = """
    scenario.json,             300, solve @scenario.json
    measured.yaml,             300, solve @measured.yaml
    drive.csv,                 100, solve @measured.yaml
    optimal.json,              300, evaluate @scenario.json @optimal.json
    table.csv,                 200, evaluate @scenario.json @table.csv
    log.csv,                   200, evaluate @scenario.json @optimal.json --data @log.csv
    q-learning/checkpoint.bin,  30, train @scenario.json --agent q-learning --resume --out @q-learning
    q-learning/run.json,        60, train @scenario.json --agent q-learning --resume --out @q-learning
    study.yaml,                100, sweep @study.yaml --out @swept
    """)
    void aDamagedFileIsReadOrRefused(String name, int tries, String line) throws IOException {
        Fixtures.copyTo(folder);
        String original = Files.readString(folder.resolve(name), StandardCharsets.ISO_8859_1);
        Object[] command = Arrays.stream(line.split(" "))
                .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
                .toArray();
        for (int seed = 1; seed <= tries; seed++) {
            Files.writeString(
                    folder.resolve(name),
                    damage(original, new Random(Seeds.derive(seed))),
                    StandardCharsets.ISO_8859_1);
            Cli.run(command).assertDoneOrRefused("seed " + seed, "error: " + folder);
        }
    }
}
