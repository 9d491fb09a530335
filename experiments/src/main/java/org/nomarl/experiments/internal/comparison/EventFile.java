package org.nomarl.experiments.internal.comparison;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.models.Score;

/** Writes scalars for TensorBoard: protocol buffers of four fields, each in a record with two checksums. */
public final class EventFile {
    public static final String FOLDER = "tensorboard";

    private static final String PREFIX = "events.out.tfevents.";

    private final Path file;
    private final Problem problem;

    /** Starts a file. If {@code fresh}, deletes earlier event files, which TensorBoard would merge into the curves. */
    public EventFile(Path folder, Problem problem, boolean fresh) {
        this.problem = problem;
        AtomicFiles.prepareFolder(folder);
        if (fresh) {
            clear(folder);
        }
        file = folder.resolve(PREFIX + System.currentTimeMillis() + ".noma");
        append(event(0, field(3, "brain.Event:2".getBytes(UTF_8))));
    }

    public static void clear(Path folder) {
        File[] earlier = folder.toFile().listFiles((unused, name) -> name.startsWith(PREFIX) && name.endsWith(".noma"));
        Stream.ofNullable(earlier).flatMap(Arrays::stream).forEach(one -> AtomicFiles.delete(one.toPath()));
    }

    /** Logs one round. {@code truth} is the score of the round's greedy policy on the true channel. */
    public void add(CurvePoint point, Optional<Score> truth) {
        Map<String, Double> scalars = new LinkedHashMap<>(Map.of("loss", point.loss()));
        List<String> columns = ActionColumns.ofLimits(problem);
        BiConsumer<String, Score> add = (prefix, score) -> {
            scalars.put(prefix + Goal.of(problem).name(), score.objective());
            IntStream.range(0, columns.size())
                    .forEach(limit -> scalars.put(prefix + columns.get(limit), score.values(problem)[limit]));
        };
        add.accept("estimate/", point.estimate());
        double[] prices = new Lagrangian(point.multipliers()).prices(problem);
        Arrays.stream(problem.statedLimits())
                .filter(limit -> limit < prices.length)
                .forEach(limit ->
                        scalars.put(ActionColumns.ofMultipliers(problem).get(limit), prices[limit]));
        truth.ifPresent(score -> add.accept("true/", score));
        ByteArrayOutputStream summary = new ByteArrayOutputStream();
        scalars.forEach((tag, value) -> {
            byte[] name = field(1, tag.getBytes(UTF_8));
            summary.writeBytes(field(
                    1,
                    little(name.length + 1 + Float.BYTES)
                            .put(name)
                            .put((byte) (2 << 3 | 5))
                            .putFloat(value.floatValue())
                            .array()));
        });
        append(event(point.steps(), field(5, summary.toByteArray())));
    }

    /** Logs all the rounds of an offline run, which reports them only when it ends. */
    public void addIfOffline(TrainingResult result) {
        result.logBasis().ifPresent(unused -> result.curve().forEach(point -> add(point, Optional.empty())));
    }

    private static ByteBuffer little(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] event(long step, byte[] content) {
        byte[] count = varint(step);
        return little(2 + Double.BYTES + count.length + content.length)
                .put((byte) (1 << 3 | 1))
                .putDouble(System.currentTimeMillis() / 1e3)
                .put((byte) (2 << 3))
                .put(count)
                .put(content)
                .array();
    }

    private static byte[] field(int number, byte[] content) {
        byte[] length = varint(content.length);
        return little(1 + length.length + content.length)
                .put((byte) (number << 3 | 2))
                .put(length)
                .put(content)
                .array();
    }

    private static byte[] varint(long value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        long rest = value;
        for (; rest > 0x7f; rest >>>= 7) {
            bytes.write(((int) rest & 0x7f) | 0x80);
        }
        bytes.write((int) rest);
        return bytes.toByteArray();
    }

    private static int maskedChecksum(byte[] bytes) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes);
        return Integer.rotateRight((int) checksum.getValue(), 15) + 0xa282ead8;
    }

    private void append(byte[] event) {
        byte[] length = little(Long.BYTES).putLong(event.length).array();
        try {
            Files.write(
                    file,
                    little(event.length + 2 * Long.BYTES)
                            .put(length)
                            .putInt(maskedChecksum(length))
                            .put(event)
                            .putInt(maskedChecksum(event))
                            .array(),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw AtomicFiles.unwritable(file, e);
        }
    }
}
