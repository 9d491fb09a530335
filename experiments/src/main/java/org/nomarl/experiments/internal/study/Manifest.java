package org.nomarl.experiments.internal.study;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.files.AtomicFiles;

/** A study's rows as its folder keeps them, so that its report can be drawn without the study's file. */
public final class Manifest {
    public static final String NAME = "manifest.json";

    private static final String FORMAT = "noma-manifest";
    private static final int VERSION = 1;

    private Manifest() {}

    /** Writes the manifest. The rows are packed, because they can exceed the cap on a document's values. */
    public static void write(Path folder, Study study) {
        AtomicFiles.write(
                folder.resolve(NAME),
                Json.document(FORMAT, VERSION)
                        .put("name", study.name())
                        .put("axes", study.axes())
                        .put("rows", Binary.pack(out -> {
                            out.writeInt(study.rows().size());
                            for (Study.Row row : study.rows()) {
                                write(out, row);
                            }
                        }))
                        .toString());
    }

    private static void write(DataOutput out, Study.Row row) throws IOException {
        Study.Instance instance = row.instance();
        for (String text : Stream.concat(
                        row.group().stream(),
                        Stream.of(
                                instance.scenarioName(),
                                key(instance.optimum()),
                                key(instance.bound()),
                                row.job().key(),
                                row.job().method()))
                .toList()) {
            out.writeUTF(text.substring(0, Math.min(text.length(), 1 << 14)));
        }
        out.writeLong(row.job().seed());
        out.writeBoolean(row.seeded());
        out.writeInt(instance.placement());
        Binary.write(
                out,
                instance.limits().entrySet().stream()
                        .map(limit -> new double[] {limit.getKey(), limit.getValue()})
                        .toArray(double[][]::new));
    }

    private static String key(@Nullable Job job) {
        return job == null ? "" : job.key();
    }

    /** Reads the study back. Its jobs have keys but no scenarios, so they cannot be run. */
    public static Study read(Path folder) {
        Node root = Documents.read(folder.resolve(NAME), SizeLimits.POLICY_BYTES);
        root.checkFormat(FORMAT, VERSION);
        List<String> axes = root.get("axes").items().stream().map(Node::text).toList();
        return new Study(
                root.get("name").text(),
                axes,
                Binary.unpack(root.get("rows"), in -> {
                    List<Study.Row> rows = new ArrayList<>();
                    for (int left = in.readInt(); left > 0; left--) {
                        rows.add(row(in, axes.size() + 1));
                    }
                    return rows;
                }),
                Map.of(),
                List.of(),
                Set.of());
    }

    private static Study.Row row(DataInput in, int groupSize) throws IOException {
        List<String> group = new ArrayList<>();
        while (group.size() < groupSize) {
            group.add(in.readUTF());
        }
        String scenarioName = in.readUTF();
        Job optimum = yardstick(in.readUTF());
        Job bound = yardstick(in.readUTF());
        Job job = new Job(in.readUTF(), "", in.readUTF(), Map.of(), in.readLong(), 0);
        boolean seeded = in.readBoolean();
        int placement = in.readInt();
        Map<Integer, Double> limits = new TreeMap<>();
        Arrays.stream(Binary.readRows(in)).forEach(limit -> limits.put((int) limit[0], limit[1]));
        return new Study.Row(new Study.Instance(scenarioName, placement, limits, optimum, bound), group, seeded, job);
    }

    private static @Nullable Job yardstick(String key) {
        return key.isEmpty() ? null : new Job(key, "", "", Map.of(), 0, 0);
    }
}
