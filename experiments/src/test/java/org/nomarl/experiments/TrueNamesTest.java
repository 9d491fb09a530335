package org.nomarl.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No output may pass planning off as the algorithm that an agent is named after. */
class TrueNamesTest {
    private static final String NOTE = "note: q-learning plans on a counted model";

    @TempDir
    Path folder;

    private Cli train(String name, String agent, Object... flags) {
        return Cli.run(Stream.concat(
                        Stream.of(
                                "train",
                                "road",
                                "--agent",
                                agent,
                                "--steps",
                                200_000,
                                "--set",
                                "rounds=20",
                                "--json",
                                "--out",
                                folder.resolve(name)),
                        Stream.of(flags))
                .toArray());
    }

    @Test
    void plannerIsWhatQLearningRunsWithoutTheFlagAndIgnoresTheFlag() {
        Cli disguised = train("disguised", "q-learning");
        Cli planner = train("planner", "planner", "--model-free");

        assertThat(disguised.err()).containsOnlyOnce(NOTE).contains("--model-free");
        assertThat(planner.err()).doesNotContain("note:");
        assertThat(planner.result(0).get("blackBox").flag()).isFalse();
        assertThat(planner.result(0).get("level").text())
                .isEqualTo(disguised.result(0).get("level").text())
                .isEqualTo("model-based planning");
        assertThat(planner.result(0).get("throughput").number())
                .isEqualTo(disguised.result(0).get("throughput").number());
    }

    @Test
    void everyNameOfModelFreeGivesTheSameRun() {
        Cli flag = train("flag", "q-learning", "--model-free");
        train("released", "q-learning", "--black-box");
        train("setting", "q-learning", "--set", "modelFree=true");

        assertThat(flag.out()).contains("\"level\": \"model-free\"", "\"blackBox\": true");
        assertThat(flag.err()).doesNotContain(NOTE);
        assertThat(folder.resolve("flag/policy.json"))
                .hasSameBinaryContentAs(folder.resolve("released/policy.json"))
                .hasSameBinaryContentAs(folder.resolve("setting/policy.json"));
    }

    @Test
    void aComparisonNamesWhatRanInTablesLegendsAndLatex() {
        Cli compare = Cli.run(
                "compare",
                "road",
                "--agents",
                "q-learning,planner",
                "--model-free",
                "--baselines",
                "none",
                "--steps",
                200_000,
                "--set",
                "rounds=20",
                "--out",
                folder);

        assertThat(compare.out())
                .containsPattern("q-learning +model-free")
                .containsPattern("planner +model-based planning");
        for (String file : List.of("verdict.tex", "results.csv")) {
            assertThat(folder.resolve(file)).content(UTF_8).contains("model-free", "model-based planning");
        }
        for (String file : List.of("curve-throughput.svg", "frontier.svg")) {
            assertThat(folder.resolve(file))
                    .content(UTF_8)
                    .contains("q-learning (model-free)", "planner (model-based planning)");
        }
    }

    @Test
    void aStudyDoesToo() throws IOException {
        Path study = Files.writeString(folder.resolve("study.yaml"), """
                scenario: road
                seeds: [1]
                methods:
                  - {method: q-learning, label: plain, settings: {steps: 100000, rounds: 10}}
                  - {method: q-learning, label: free, settings: {steps: 100000, rounds: 10, modelFree: true}}
                """);

        Cli sweep = Cli.run("sweep", study, "--out", folder.resolve("out"));

        assertThat(sweep.err()).containsOnlyOnce(NOTE);
        assertThat(folder.resolve("out/results.csv")).content(UTF_8).contains("model-free", "model-based planning");
        assertThat(folder.resolve("out/throughput.svg"))
                .content(UTF_8)
                .contains("free (model-free)", "plain (model-based planning)");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"dqn; model-based value iteration", "ppo; model-based, critic only"})
    void aPerUserNetworkSaysWhichPartOfItsAlgorithmRuns(String agent, String level) {
        assertThat(train(
                                "run",
                                agent,
                                "--set",
                                "form=per-user",
                                "--set",
                                agent.equals("dqn") ? "updates=50" : "replayedSteps=10000")
                        .out())
                .contains(level);
    }
}
