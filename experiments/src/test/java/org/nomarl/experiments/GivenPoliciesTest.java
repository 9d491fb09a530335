package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.internal.documents.Node;

/** A user's saved policy or table among the methods of a comparison or a study. */
class GivenPoliciesTest {
    @TempDir
    Path folder;

    private Path table;
    private double packets;

    @BeforeEach
    void saveATable() {
        table = folder.resolve("mine.csv");
        packets = Cli.json("solve", "road", "--order", "2>1", "--out", table)
                .get("throughput")
                .number();
    }

    private Cli compare(String scenario, String... policies) {
        return Cli.run(ArrayUtils.addAll(
                new Object[] {
                    "compare",
                    scenario,
                    "--agents",
                    "none",
                    "--baselines",
                    "none",
                    "--out",
                    folder.resolve("report"),
                    "--json"
                },
                Arrays.stream(policies).map(policy -> "--policy=" + policy).toArray()));
    }

    @Test
    void aPolicyIsInEveryTableAndChartUnderItsLabel() throws IOException {
        List<Node> results = compare("road", "<b>A & B=" + table, "dice=random")
                .result(0)
                .get("results")
                .items();

        assertThat(results).extracting(row -> row.get("method").text()).containsExactly("optimal", "<b>A & B", "dice");
        assertThat(results.get(1).get("throughput").number()).isCloseTo(packets, within(1e-9));
        Cli.json("report", folder.resolve("report"));
        assertThat(Files.readString(folder.resolve("report/frontier.csv"))).contains("<b>A & B");
        assertThat(Files.readString(folder.resolve("report/verdict.tex"))).contains("A \\& B");
        assertThat(Files.readString(folder.resolve("report/report.html")))
                .contains("&lt;b&gt;A &amp; B")
                .doesNotContain("<b>A");
    }

    @Test
    void mistakesAreRefusedBeforeAnythingRuns() {
        compare("road", table.toString()).assertRefused("needs a label");
        compare("road", "DQN=" + table).assertRefused("built-in");
        compare("road", "a=" + table, "a=random").assertRefused("twice");
        compare("road", "a=absent.json").assertRefused("absent.json");
        compare("paper", "a=" + table).assertRefused(table.toString());
    }

    @Test
    void aStudyScoresThePolicyAgainWhenItsFileChanges() throws IOException {
        Path study = Files.writeString(
                folder.resolve("study.yaml"),
                "{scenario: road, vary: {powerDbm: [27, 30]}, methods: [optimal, {label: mine, policy: mine.csv}]}");
        Path out = folder.resolve("study");

        assertThat(Cli.json("sweep", study, "--out", out).get("failed").integer())
                .isZero();
        assertThat(Files.readString(out.resolve("results.csv")))
                .contains("30,mine,mine", String.valueOf(packets).substring(0, 8));
        assertThat(Cli.json("sweep", study, "--out", out).get("reused").integer())
                .isEqualTo(4);
        Cli.json("solve", "road", "--oma", "--out", table, "--overwrite");
        assertThat(Cli.json("sweep", study, "--out", out).get("reused").integer())
                .isEqualTo(2);
    }
}
