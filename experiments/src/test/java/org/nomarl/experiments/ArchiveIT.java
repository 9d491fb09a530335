package org.nomarl.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.files.FolderLock;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "runs the POSIX launcher")
class ArchiveIT {

    @TempDir
    static Path folder;

    private static Installation noma;

    @BeforeAll
    static void unpack() throws IOException {
        noma = Installation.unpack(folder);
    }

    @Test
    void comparePaperRunsFromAnywhere() throws Exception {
        Node comparison = noma.run("", "compare paper --json --baselines fdma --set rounds=60 --set updates=3000")
                .result(0);
        assertThat(comparison.get("results").items())
                .filteredOn(result -> result.find("seed").isPresent())
                .hasSize(2)
                .allMatch(result -> result.get("shareOfOptimum").number() > 0.97);
        assertThat(folder.resolve(comparison.get("report").text())).exists();
        assertThat(noma.home().resolve("bin/noma.bat")).exists();
        assertThat(Stream.of(
                                "javadoc/org/nomarl/env/Environment.html",
                                "javadoc/org/nomarl/agents/Trainer.html",
                                "examples/OwnAgent.java")
                        .map(noma.home()::resolve))
                .allMatch(Files::exists);
        assertThat(noma.home().resolve("lib").toFile().list()).noneMatch(name -> name.contains("spark"));
    }

    @Test
    void everyJarIsOnTheClassPath() throws Exception {
        Path lib = noma.home().resolve("lib");
        try (java.util.jar.JarFile main =
                new java.util.jar.JarFile(lib.resolve("noma-experiments.jar").toFile())) {
            String listed = "noma-experiments.jar "
                    + main.getManifest().getMainAttributes().getValue("Class-Path");
            assertThat(listed.split(" ", -1))
                    .containsExactlyInAnyOrder(lib.toFile().list());
        }
    }

    @Test
    void solveNeverLoadsPyTorch() throws Exception {
        noma.run("-Xlog:class+load:file=classes.txt", "solve paper --json").result(0);
        assertThat(folder.resolve("classes.txt"))
                .content(UTF_8)
                .contains("ExactSolver")
                .doesNotContain("ai.djl");
    }

    @ParameterizedTest
    @ValueSource(strings = {"q-learning --steps 4e5", "dqn --steps 2e5 --set updates=500"})
    void aKilledRunResumesToTheSameBytes(String agent) throws Exception {
        Path whole = Files.createTempDirectory(folder, "whole").getFileName();
        Path killed = Files.createTempDirectory(folder, "killed").getFileName();
        String train = "train paper --json --set checkpointSeconds=0 --set rounds=60 --agent " + agent + " --out ";
        noma.run("", train + whole).result(0);
        Process process = noma.start("", train + killed);
        Path curve = folder.resolve(killed).resolve("curve.csv");
        Installation.await(
                process, () -> Files.exists(curve) && Files.readAllLines(curve).size() > 20);
        process.destroyForcibly().waitFor();
        assertThat(curve.resolveSibling("policy.json")).doesNotExist();
        noma.run("", train + killed + " --resume").result(0);
        assertThat(curve.resolveSibling("policy.json"))
                .hasSameBinaryContentAs(folder.resolve(whole).resolve("policy.json"));
    }

    @Test
    void aKilledStudyFinishesWithTheSameRows() throws Exception {
        Files.writeString(
                folder.resolve("study.yaml"),
                "{scenario: road, methods: [q-learning], settings: {steps: 1e5, rounds: 10}, seeds: 16}");
        noma.run("", "sweep study.yaml --json --out study-whole").result(0);
        Process process = noma.start("", "sweep study.yaml --out study-killed");
        Installation.await(process, () -> Installation.filesIn(folder.resolve("study-killed/jobs")) > 5);
        process.destroyForcibly().waitFor();
        assertThat(noma.run("", "sweep study.yaml --json --out study-killed")
                        .result(0)
                        .get("reused")
                        .integer())
                .isBetween(3, 16);
        assertThat(folder.resolve("study-killed/results.csv"))
                .hasSameBinaryContentAs(folder.resolve("study-whole/results.csv"));
    }

    @Test
    void whatIsPastALimitIsRefusedUnderASmallHeap() throws Exception {
        Files.writeString(folder.resolve("huge.json"), "[" + "1,".repeat(20_000_000) + "1]");
        Files.writeString(
                folder.resolve("bomb.yaml"),
                "a0: &a0 [x, x]\n"
                        + IntStream.range(1, 30)
                                .mapToObj(level -> "a" + level + ": &a" + level + " [*a" + (level - 1) + ", *a"
                                        + (level - 1) + "]\n")
                                .collect(Collectors.joining()));
        noma.run("-Xmx256m", "solve huge.json").assertRefused("huge.json", "limit");
        noma.run("-Xmx256m", "evaluate paper huge.json").assertRefused("huge.json", "limit");
        noma.run("-Xmx256m", "train paper --agent fqi --data huge.json --out never")
                .assertRefused("huge.json", "limit");
        noma.run("-Xmx256m", "solve bomb.yaml").assertRefused("bomb.yaml");
        noma.run("-Xmx256m", "solve motorway --method subgradient").assertRefused("10,000,000");
    }

    @Test
    void aRefusedLockLeavesTheRealOneInPlace() throws Exception {
        FolderLock lock = FolderLock.acquire(folder.resolve("held"));
        try (lock) {
            assertThatThrownBy(() -> FolderLock.acquire(folder.resolve("held"))).hasMessageContaining("in use");
            noma.run("", "train paper --agent q-learning --out held").assertRefused("in use");
        }
    }

    @Test
    void aResultThatCannotBePrintedFailsTheCommand() throws Exception {
        assumeTrue(Files.exists(Path.of("/dev/full")));
        assertThat(noma.shell("./link solve paper > /dev/full").exitCode()).isEqualTo(1);
        noma.run("", "solve paper --out /dev/full").assertRefused("No space left");
    }

    @Test
    void standardInputIsReadAsAFileIs() throws Exception {
        Fixtures.copyTo(folder.resolve("piped"));
        assertThat(noma.shell(
                                "cat piped/log.csv.gz | ./link evaluate <(cat piped/scenario.json) <(cat piped/table.csv) --data /dev/stdin --json")
                        .result(0)
                        .get("throughput")
                        .number())
                .isCloseTo(6, within(1e-9));
    }

    @Test
    void aStoppedCommandLeavesNoLitterAndSaysHowToGoOn() throws Exception {
        Path run = folder.resolve("interrupted");
        Process training = noma.start("", "train road --agent q-learning --black-box --steps 4e8 --out interrupted");
        Installation.await(training, () -> Files.exists(run.resolve("curve.csv")));
        // The signal that a test can always deliver; the JVM treats it as it does Ctrl-C.
        training.destroy();
        assertThat(Installation.finish(training)).isNotZero();
        assertThat(folder.resolve("err.txt")).content(UTF_8).contains("--resume");
        assertThat(noma.run("", "report interrupted --json")
                        .result(0)
                        .get("report")
                        .text())
                .endsWith("report.html");

        Process collecting = noma.start("", "collect road --steps 1e9 --out interrupted/log.csv");
        Installation.await(
                collecting, () -> Arrays.stream(run.toFile().list()).anyMatch(name -> name.endsWith(".partial")));
        collecting.destroy();
        assertThat(Installation.finish(collecting)).isNotZero();
        assertThat(run).isDirectoryNotContaining("glob:**/{*.partial,log.csv}");
    }

    /** The log is a pipe that never ends, so only the clock can bring a line of progress. */
    @Test
    void aStalledLogStillShowsProgressAndIsNotSaidToResume() throws Exception {
        Process training = noma.start("", "train road --agent fqi --data /dev/stdin --out stalled");
        Installation.await(
                training, () -> Files.readString(folder.resolve("err.txt")).contains("%"));
        training.toHandle().destroy();

        assertThat(Installation.finish(training)).isNotZero();
        assertThat(folder.resolve("err.txt"))
                .content(UTF_8)
                .contains("keeps no checkpoint")
                .doesNotContain("--resume");
    }

    @Test
    void aContainersPyTorchVersionDoesNotBreakANetwork() throws Exception {
        assertThat(noma.shell(
                                "PYTORCH_VERSION=2.1.0 ./link train paper --agent dqn --steps 5e4 --set updates=300 --out container --json")
                        .result(0)
                        .get("feasible")
                        .flag())
                .isTrue();
    }
}
