package org.nomarl.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** A real standalone cluster on the loopback address, made of the Maven artifacts. */
@EnabledIfSystemProperty(named = "spark", matches = "true", disabledReason = "add -Dspark to start a cluster")
class SparkIT {
    private static final String STUDY = """
    scenario: road
    vary: {fading: [rayleigh, {model: empirical, file: snr.csv, column: snr}]}
    methods: [optimal, q-learning, {method: dqn, settings: {updates: 800}}]
    settings: {steps: 2e5}
    seeds: 3
    """;

    @TempDir
    Path folder;

    private final List<Process> started = new ArrayList<>();

    @AfterEach
    void stopCluster() throws InterruptedException {
        for (Process process : started) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly().waitFor();
            children.forEach(ProcessHandle::destroyForcibly);
        }
    }

    /** Spark's own jars and nothing of ours, laid out as its distribution is. */
    private void makeSparkHome() throws IOException {
        Path jars = Files.createDirectories(folder.resolve("spark/jars"));
        Files.createFile(jars.resolveSibling("RELEASE"));
        for (String entry : Files.readString(Path.of("target/compile-classpath.txt"))
                .strip()
                .split(File.pathSeparator, -1)) {
            if (!entry.matches(
                    ".*(/noma-[^/]*|/target/classes|/ai/djl/.*|/(picocli|fastcsv|hppc|progressbar|commons-rng)-[^/]*)")) {
                Files.copy(
                        Path.of(entry),
                        jars.resolve(Installation.filesIn(jars) + "-"
                                + Path.of(entry).getFileName()));
            }
        }
    }

    private Process spark(String name, String mainClass, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                folder + "/spark/jars/*"));
        command.addAll(List.of(org.apache.spark.launcher.JavaModuleOptions.defaultModuleOptionArray()));
        command.add("org.apache.spark.deploy." + mainClass);
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        folder + "/spark",
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME",
                        "127.0.0.1",
                        "SPARK_LOCAL_DIRS",
                        folder + "/scratch",
                        "JAVA_HOME",
                        System.getProperty("java.home")));
        started.add(builder.start());
        return started.get(started.size() - 1);
    }

    private String log(String name) throws IOException {
        return Files.readString(folder.resolve(name + ".log"));
    }

    @Test
    void aStudyLosesNothingWhenAnExecutorIsKilled() throws Exception {
        Path lib = Files.move(Installation.unpack(folder).home().resolve("lib"), folder.resolve("lib"));
        Files.writeString(folder.resolve("snr.csv"), "snr\n-15\n-3\n0\n2\n4\n");
        Cli.json("sweep", Files.writeString(folder.resolve("study.yaml"), STUDY), "--out", folder.resolve("local"));
        makeSparkHome();
        int port = Installation.freePort();
        String address = "spark://127.0.0.1:" + port;
        Process master = spark(
                "master",
                "master.Master",
                "--host",
                "127.0.0.1",
                "--port",
                Integer.toString(port),
                "--webui-port",
                "0",
                "--properties-file",
                Files.writeString(folder.resolve("master.conf"), "spark.master.rest.enabled false\n")
                        .toString());
        Installation.await(master, () -> log("master").contains("ALIVE"));
        List<Process> workers = new ArrayList<>();
        for (String name : List.of("worker-1", "worker-2")) {
            workers.add(spark(
                    name,
                    "worker.Worker",
                    "--host",
                    "127.0.0.1",
                    "--webui-port",
                    "0",
                    "--cores",
                    "1",
                    "--memory",
                    "1g",
                    "--work-dir",
                    folder.resolve(name).toString(),
                    address));
        }
        Process driver = spark(
                "driver",
                "SparkSubmit",
                "--master",
                address,
                "--conf",
                "spark.ui.enabled=false",
                "--conf",
                "spark.driver.host=127.0.0.1",
                "--conf",
                "spark.executor.extraJavaOptions=-XX:+UseSerialGC -Dai.djl.offline=true -DOPT_OUT_TRACKING=true",
                "--class",
                SparkSweep.class.getName(),
                "--jars",
                lib + "/*.jar",
                lib + "/noma-experiments.jar",
                "study.yaml",
                "--out",
                "cluster");
        Installation.await(driver, () -> Installation.filesIn(folder.resolve("cluster/jobs")) >= 4);
        workers.stream().flatMap(Process::descendants).forEach(ProcessHandle::destroyForcibly);
        assertThat(Installation.finish(driver)).as(log("driver")).isZero();
        assertThat(log("driver")).contains("ExecutorLostFailure");
        assertThat(folder.resolve("cluster/results.csv"))
                .hasSameBinaryContentAs(folder.resolve("local/results.csv"))
                .content(UTF_8)
                .doesNotContain("failed");
    }
}
