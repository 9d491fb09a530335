package org.nomarl.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("changes the default locale")
class LocaleTest {
    @TempDir
    Path folder;

    @Test
    void aNameStaysTextAndOutputIgnoresTheLocale() throws IOException {
        Path scenario = Cli.scenario(folder.resolve("s.json"), "paper", "\"name\": \"paper\"", "\"name\": \"=1+1<b>\"");
        Cli plain = Cli.run(
                "compare",
                scenario,
                "--agents",
                "q-learning",
                "--steps",
                20_000,
                "--episodes",
                2000,
                "--out",
                folder.resolve("plain"));
        Locale before = Locale.getDefault();
        try {
            Locale.setDefault(Locale.forLanguageTag("tr-TR-u-nu-arab"));
            assertThat(Cli.run(
                                    "compare",
                                    scenario,
                                    "--agents",
                                    "Q-LEARNING",
                                    "--steps",
                                    20_000,
                                    "--episodes",
                                    2000,
                                    "--out",
                                    folder.resolve("foreign"))
                            .out())
                    .isEqualTo(plain.out());
        } finally {
            Locale.setDefault(before);
        }
        assertThat(folder.resolve("foreign/report.html"))
                .hasSameBinaryContentAs(folder.resolve("plain/report.html"))
                .content(UTF_8)
                .contains("=1+1&lt;b&gt;");
        assertThat(Files.readAllLines(folder.resolve("plain/results.csv")).get(1))
                .startsWith("'=1+1<b>,");
    }
}
