package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.internal.documents.Node;

/** A finished run of model-free Q-learning on {@code lanes}, whose policy and checkpoint hold a decomposed Q. */
class StoredDecomposedQTest {
    @TempDir
    Path run;

    @BeforeEach
    void copyFixture() throws IOException {
        Fixtures.copy(Fixtures.FOLDER.resolveSibling("v4").resolve("decomposed"), run);
    }

    @Test
    void theRunIsReadAndExtended() {
        StoredFormatsTest.assertThroughput(13.032096346971707, "evaluate", "lanes", run);

        Node extended = Cli.json("train", "lanes", "--resume", "--steps", 300_000, "--out", run);

        assertThat(extended.get("steps").wholeNumber()).isGreaterThan(290_000);
        assertThat(extended.get("form").text()).isEqualTo("per-user");
    }

    @Test
    void itsLearningCurveShowsEachRoundsPolicyFromStepZero() throws IOException {
        Cli.json("report", run);
        double random =
                Cli.json("evaluate", "lanes", "random").get("throughput").number();

        List<String[]> drawn = Files.readAllLines(run.resolve("curve-policy.csv")).stream()
                .filter(line -> line.startsWith("q-learning"))
                .map(line -> line.split(",", -1))
                .toList();
        List<Double> rounds = Files.readAllLines(run.resolve("scores.csv")).stream()
                .skip(1)
                .map(line -> Double.parseDouble(line.split(",", -1)[1]))
                .toList();

        assertThat(drawn).hasSize(1 + rounds.size());
        assertThat(Double.parseDouble(drawn.get(0)[1])).isZero();
        // Random play on two subchannels is simulated, and the two commands draw different episodes.
        assertThat(Double.parseDouble(drawn.get(0)[2])).isCloseTo(random, withinPercentage(1));
        for (int at = 1; at < drawn.size(); at++) {
            assertThat(Double.parseDouble(drawn.get(at)[2])).isCloseTo(rounds.get(at - 1), withinPercentage(0.01));
        }
    }
}
