package org.nomarl.env.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.Interruption;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.env.internal.tables.CsvOutput;
import org.nomarl.env.internal.tables.ObservationRows;

/** Writes a log as NumPy arrays under the D4RL names, streamed so that its length does not matter. */
public final class NpzLog {
    private static final int HEADER_BYTES = 128;

    private record Transition(State state, JointAction action, Step step, boolean last, boolean blind) {}

    /** An array with one row per slot. A width below 0 makes it one-dimensional. */
    private record Column(String name, String type, int width, BiConsumer<Transition, ByteBuffer> row) {}

    private NpzLog() {}

    /**
     * Writes the archive and, beside it, the action table.
     *
     * @param slots whole episodes in order, the last of which may be cut short; iterated once per array
     * @return the action table's file
     */
    public static Path write(Path file, Problem problem, Iterable<LoggedSlot> slots, long count) {
        AtomicFiles.write(file, stream -> {
            ZipOutputStream zip = new ZipOutputStream(stream);
            zip.setLevel(Deflater.BEST_SPEED);
            for (Column column : columns(problem)) {
                if (column.name().equals("limits")
                        && problem.limitsOnlyOutages()
                        && column.width() == problem.limitCount()) {
                    continue;
                }
                ZipEntry entry = new ZipEntry(column.name() + ".npy");
                // A fixed time keeps the bytes the same for the same seed.
                entry.setTimeLocal(java.time.LocalDateTime.of(2000, 1, 1, 0, 0));
                zip.putNextEntry(entry);
                writeArray(zip, column, problem, slots, count);
                zip.closeEntry();
            }
            zip.finish();
        });
        Path table = actionTable(file);
        List<String> header = new ArrayList<>(List.of("action"));
        header.addAll(ActionColumns.ofTransmission(problem));
        CsvOutput.write(table, header, output -> {
            for (int action = 0; action < problem.actionCount(); action++) {
                List<Object> row = ActionColumns.cells(problem.actions().get(action));
                row.add(0, action);
                output.row(row);
            }
        });
        return table;
    }

    private static List<Column> columns(Problem problem) {
        int shown = ObservationRows.width(problem);
        int subchannels = problem.subchannels();
        return List.of(
                new Column("observations", "<f4", shown, (slot, out) -> putState(problem, slot.state(), out)),
                new Column("actions", "<i8", subchannels == 1 ? -1 : subchannels, (slot, out) -> {
                    List<Transmission> sent = slot.action().transmissions();
                    for (int at = 0; at < subchannels; at++) {
                        out.putLong(at < sent.size() ? sent.get(at).number() : problem.actionCount());
                    }
                }),
                new Column(
                        "rewards",
                        "<f4",
                        -1,
                        (slot, out) -> out.putFloat((float) slot.step().reward())),
                new Column(
                        "next_observations",
                        "<f4",
                        shown,
                        (slot, out) -> putState(problem, slot.step().state(), out)),
                new Column(
                        "terminals",
                        "|b1",
                        -1,
                        (slot, out) -> putFlag(slot.step().terminated(), out)),
                new Column(
                        "timeouts",
                        "|b1",
                        -1,
                        (slot, out) -> putFlag(slot.last() && !slot.step().terminated(), out)),
                new Column(
                        "acks",
                        "<i8",
                        -1,
                        (slot, out) -> out.putLong(slot.step().acks())),
                new Column("blind", "|b1", -1, (slot, out) -> putFlag(slot.blind(), out)),
                new Column(
                        "costs",
                        "<f4",
                        problem.limitCount(),
                        (slot, out) -> putAll(problem.outages(slot.step().costs()), out)),
                new Column("limits", "<f4", problem.statedLimits().length, (slot, out) -> {
                    double[] values = problem.contributions(slot.step().costs());
                    Arrays.stream(problem.statedLimits()).forEach(at -> out.putFloat((float) values[at]));
                }));
    }

    private static void putAll(double[] values, ByteBuffer out) {
        for (double value : values) {
            out.putFloat((float) value);
        }
    }

    private static void putFlag(boolean flag, ByteBuffer out) {
        out.put((byte) (flag ? 1 : 0));
    }

    private static void putState(Problem problem, State state, ByteBuffer out) {
        ObservationRows.write(problem, state, value -> out.putFloat((float) value));
    }

    private static void writeArray(
            OutputStream zip, Column column, Problem problem, Iterable<LoggedSlot> slots, long count)
            throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
        String shape = column.width() < 0 ? count + "," : count + ", " + column.width();
        String header = "{'descr': '" + column.type() + "', 'fortran_order': False, 'shape': (" + shape + "), }";
        buffer.put((byte) 0x93)
                .put("NUMPY".getBytes(UTF_8))
                .put((byte) 1)
                .put((byte) 0)
                .putShort((short) (HEADER_BYTES - 10));
        buffer.put((header + " ".repeat(HEADER_BYTES - 11 - header.length()) + "\n").getBytes(UTF_8));
        State state = problem.initialState();
        long written = 0;
        Iterator<LoggedSlot> rest = slots.iterator();
        for (LoggedSlot following = rest.hasNext() ? rest.next() : null; following != null; ) {
            LoggedSlot slot = following;
            following = rest.hasNext() ? rest.next() : null;
            State from = slot.showing(slot.slot() == 1 ? problem.initialState(slot.arrivals()) : state);
            JointAction action = slot.played(problem);
            LoggedSlot next = following == null || following.slot() == 1 ? null : following;
            Step step = Step.of(problem, from, action, slot.acks(), next == null ? new int[0] : next.arrivals());
            // A log has no features for the state after an episode's last row, so that row's are reused.
            state = (next == null ? slot : next).showing(step.state());
            written++;
            column.row()
                    .accept(
                            new Transition(
                                    from, action, step.withFeatures(state.features()), written == count, slot.blind()),
                            buffer);
            if (buffer.position() > buffer.capacity() / 2) {
                zip.write(buffer.array(), 0, buffer.position());
                buffer.clear();
                Interruption.check();
            }
        }
        zip.write(buffer.array(), 0, buffer.position());
        if (written != count) {
            throw new IllegalArgumentException("expected " + count + " slots but got " + written);
        }
    }

    /** Where the action table goes, beside this archive. */
    public static Path actionTable(Path file) {
        return file.resolveSibling(String.valueOf(file.getFileName()).replaceFirst("(?i)\\.npz$", "") + ".actions.csv");
    }
}
