package org.nomarl.experiments.internal.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.env.internal.files.TextFiles;

/** Runs one job in a process of its own. Python does so for the networks, as its PyTorch and ours cannot share one. */
public final class ChildProcess {
    private static final int JOB_FAILED = 2;

    private ChildProcess() {}

    /** {@code java} is the command that starts Java with noma's class path. One file carries the job, then its result. */
    public static JobResult run(List<String> java, Job job, Map<String, double[]> traces) {
        try {
            Path file = Files.createTempFile("noma-job", ".json");
            Files.writeString(file, json(job, traces).toString());
            Process process = new ProcessBuilder(
                            Stream.concat(java.stream(), Stream.of(ChildProcess.class.getName(), file.toString()))
                                    .toList())
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            try {
                int exitCode = process.waitFor();
                return exitCode == 0
                        ? JobResult.read(file)
                        : JobResult.failure(
                                exitCode == JOB_FAILED
                                        ? Files.readString(file)
                                        : "its process ended with exit code " + exitCode);
            } finally {
                process.destroyForcibly();
                AtomicFiles.delete(file);
            }
        } catch (IOException e) {
            return JobResult.failure("its process failed: " + TextFiles.reason(e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return JobResult.failure("interrupted");
        }
    }

    private static Json json(Job job, Map<String, double[]> traces) {
        return new Json()
                .put("scenario", job.scenario())
                .put("method", job.method())
                .put("settings", job.settings())
                .put("seed", job.seed())
                .put("episodes", job.episodes())
                .put("traces", Binary.pack(out -> {
                    out.writeInt(traces.size());
                    for (Map.Entry<String, double[]> trace : traces.entrySet()) {
                        out.writeUTF(trace.getKey());
                        Binary.write(out, trace.getValue());
                    }
                }));
    }

    public static void main(String[] arguments) {
        Path file = Path.of(arguments[0]);
        Node root = Documents.read(file, SizeLimits.POLICY_BYTES);
        Map<String, String> settings = new TreeMap<>();
        root.get("settings").fields().forEach((key, value) -> settings.put(key, value.text()));
        Job job = new Job(
                "",
                root.get("scenario").text(),
                root.get("method").text(),
                settings,
                root.get("seed").wholeNumber(),
                root.get("episodes").wholeNumber());
        JobResult result = job.run(Binary.unpack(root.get("traces"), in -> {
            Map<String, double[]> traces = new HashMap<>();
            for (int left = in.readInt(); left > 0; left--) {
                traces.put(in.readUTF(), Binary.readDoubles(in));
            }
            return traces;
        }));
        if (result.failed()) {
            AtomicFiles.write(file, result.error());
            System.exit(JOB_FAILED);
        }
        result.write(file);
    }
}
