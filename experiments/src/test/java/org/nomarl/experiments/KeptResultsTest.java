package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.Node;

/** No command loses a result in silence. */
class KeptResultsTest {
    @TempDir
    Path folder;

    @Test
    void aRerunKeepsWhatDiffersAndSaysWhere() throws IOException {
        Path log = folder.resolve("log.csv.gz");
        Cli.json("collect", "road", "--steps", 100, "--out", log);
        byte[] first = Files.readAllBytes(log);
        Cli.json("collect", "road", "--steps", 100, "--out", log);
        assertThat(folder.toFile().list()).containsExactly("log.csv.gz");

        assertThat(Cli.run("collect", "road", "--steps", 200, "--out", log).err())
                .contains("log.backup-1.csv.gz");
        Cli.json("collect", "road", "--steps", 300, "--out", log, "--overwrite");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("log.csv.gz", "log.backup-1.csv.gz");
        assertThat(folder.resolve("log.backup-1.csv.gz")).hasBinaryContent(first);
    }

    @Test
    void anEarlierComparisonIsKept() throws IOException {
        Cli.json("compare", "paper", "--agents", "none", "--baselines", "none", "--out", folder);
        byte[] results = Files.readAllBytes(folder.resolve("results.csv"));
        byte[] page = Files.readAllBytes(folder.resolve("report.html"));
        assertThat(Cli.run("compare", "road", "--agents", "none", "--baselines", "none", "--out", folder)
                        .err())
                .contains("backup-1");
        assertThat(folder.resolve("results.backup-1.csv")).hasBinaryContent(results);
        assertThat(folder.resolve("report.backup-1.html")).hasBinaryContent(page);
    }

    @Test
    void anOutputThatIsAnInputIsRefused() throws IOException {
        Fixtures.copyTo(folder);
        Path scenario = folder.resolve("scenario.json");
        Path table = folder.resolve("table.csv");
        Cli.run("solve", scenario, "--out", folder.resolve("./scenario.json")).assertRefused("would be lost");
        Cli.run("export", scenario, table, "--out", table).assertRefused("would be lost");
        Cli.run("collect", scenario, "--policy", table, "--steps", 9, "--out", table, "--overwrite")
                .assertRefused("would be lost");
        Cli.run("collect", folder.resolve("measured.yaml"), "--steps", 9, "--out", folder.resolve("drive.csv"))
                .assertRefused("would be lost");
        assertThat(table).hasSameBinaryContentAs(Fixtures.FOLDER.resolve("table.csv"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "paper solve | the command comes first",
                "slove paper | 'solve'",
                "train paper --agnet dqn | '--agent'",
                "train paper -agent dqn | '--agent'",
                "train dqn --agent dqn --out never | is an agent",
                "evaluate src/test/resources/fixtures/v1/optimal.json paper | swapped",
                "solve src/test/resources/fixtures/v1/study.yaml | noma sweep"
            })
    void aLikelyMistakeIsNamed(String line, String hint) {
        Cli.run((Object[]) line.split(" ")).assertRefused(hint);
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "road", "urllc", "long", "three", "platoon", "cqi", "bursts", "spots"})
    void solveNeverPrintsAnOutageAboveItsLimit(String name) {
        double[] limits = Scenarios.example(name).problem().limitBounds();
        List<Node> outages = Cli.json("solve", name).get("outage").items();
        for (int limit = 0; limit < limits.length; limit++) {
            assertThat(outages.get(limit).number()).isLessThanOrEqualTo(limits[limit]);
        }
    }
}
