package org.nomarl.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.Noma;

/** Runs a command of noma in a process of its own. Its peak resident memory is known on Linux only, and 0 elsewhere. */
record WholeCommand(Node result, double seconds, long megabytes) {
    private static final Pattern PEAK = Pattern.compile("VmHWM:\\s+(\\d+)");

    /** The scenario is a document, and goes after the command's name. */
    static WholeCommand run(String command, String scenario, String... flags) {
        try {
            Path file = Files.writeString(Files.createTempFile("scenario", ".json"), scenario);
            Path output = Files.createTempFile("result", ".json");
            List<String> line = new ArrayList<>(List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:+UseSerialGC",
                    "-Dai.djl.offline=true",
                    "-DOPT_OUT_TRACKING=true",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Noma.class.getName(),
                    command,
                    file.toString(),
                    "--json"));
            line.addAll(List.of(flags));
            long started = System.nanoTime();
            Process process = new ProcessBuilder(line)
                    .redirectOutput(output.toFile())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            long kilobytes = 0;
            while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
                kilobytes = Math.max(kilobytes, peak(process));
            }
            WholeCommand ended =
                    new WholeCommand(Documents.read(output), (System.nanoTime() - started) / 1e9, kilobytes / 1024);
            Files.delete(file);
            Files.delete(output);
            return ended;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Trains into a temporary folder. */
    static WholeCommand train(String scenario, String... flags) {
        try {
            Path folder = Files.createTempDirectory("run");
            WholeCommand ended = run("train", scenario, ArrayUtils.addAll(flags, "--out", folder.toString()));
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            }
            return ended;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static long peak(Process process) {
        try {
            return PEAK.matcher(Files.readString(Path.of("/proc", Long.toString(process.pid()), "status")))
                    .results()
                    .mapToLong(found -> Long.parseLong(found.group(1)))
                    .sum();
        } catch (IOException ended) {
            return 0;
        }
    }

    double number(String key) {
        return result.find(key).map(Node::numberOrNaN).orElse(Double.NaN);
    }
}
