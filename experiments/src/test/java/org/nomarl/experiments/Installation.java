package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The packaged archive, unpacked outside the checkout under a path with spaces. */
record Installation(Path folder) {
    /** Also set from outside, so that no test JVM can call out even if the product forgot. */
    static final String OFFLINE = "-Dai.djl.offline=true -DOPT_OUT_TRACKING=true";

    /** In a JVM that lives for seconds, the optimising compiler costs more than it saves. */
    static final String SHORT_LIVED = "-XX:TieredStopAtLevel=1";

    private static final Duration PATIENCE = Duration.ofMinutes(4);

    static Installation unpack(Path folder) throws IOException {
        Installation installation = new Installation(folder);
        try (org.apache.commons.compress.archivers.zip.ZipFile zip =
                org.apache.commons.compress.archivers.zip.ZipFile.builder()
                        .setPath(System.getProperty("noma.archive"))
                        .get()) {
            for (org.apache.commons.compress.archivers.zip.ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                Path file = installation.home().resolveSibling(entry.getName());
                if (!entry.isDirectory()) {
                    Files.createDirectories(file.getParent());
                    Files.copy(zip.getInputStream(entry), file);
                    file.toFile().setExecutable((entry.getUnixMode() & 0b001_000_000) != 0);
                }
            }
        }
        Files.createSymbolicLink(
                folder.resolve("link"), folder.relativize(installation.home().resolve("bin/noma")));
        return installation;
    }

    Path home() {
        return folder.resolve("my tools/noma");
    }

    /** Starts noma through a symbolic link. */
    Process start(String javaOptions, String line) throws IOException {
        return start(
                javaOptions,
                Stream.concat(Stream.of(folder.resolve("link").toString()), Arrays.stream(line.split(" ")))
                        .toList());
    }

    private Process start(String javaOptions, List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("out.txt").toFile())
                .redirectError(folder.resolve("err.txt").toFile());
        builder.environment()
                .putAll(Map.of(
                        "JAVA_OPTS",
                        String.join(" ", OFFLINE, SHORT_LIVED, javaOptions),
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "XDG_CACHE_HOME",
                        folder.resolve("my cache").toString(),
                        "LC_ALL",
                        "C"));
        return builder.start();
    }

    Cli run(String javaOptions, String line) throws Exception {
        return outcome(start(javaOptions, line));
    }

    /** Runs a line of bash, in which noma is {@code ./link}. */
    Cli shell(String line) throws Exception {
        return outcome(start("", List.of("bash", "-c", line)));
    }

    private Cli outcome(Process process) throws Exception {
        return new Cli(
                finish(process),
                Files.readString(folder.resolve("out.txt")),
                Files.readString(folder.resolve("err.txt")));
    }

    static int finish(Process process) throws InterruptedException {
        try {
            assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .as("the process ends")
                    .isTrue();
            return process.exitValue();
        } finally {
            process.destroyForcibly();
        }
    }

    /** Waits for something that a running process is to bring about. */
    static void await(Process process, Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.call()) {
            assertThat(process.isAlive() && System.nanoTime() < deadline)
                    .as("the process is still at work")
                    .isTrue();
            Thread.sleep(10);
        }
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    static int filesIn(Path folder) {
        return Files.isDirectory(folder) ? folder.toFile().list().length : 0;
    }
}
