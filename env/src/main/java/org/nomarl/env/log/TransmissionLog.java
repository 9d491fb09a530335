package org.nomarl.env.log;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.nomarl.env.Action;
import org.nomarl.env.Checks;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.env.internal.tables.CsvOutput;
import org.nomarl.env.internal.tables.FeatureColumns;

/** Reads and writes logs a row at a time. */
public final class TransmissionLog {
    /**
     * What the log files hold.
     *
     * @param problem the problem with only those features that the files have columns for
     * @param marksBlindRows whether every file says which actions were chosen without channel knowledge
     */
    public record Contents(Problem problem, boolean marksBlindRows) {}

    /** The bits of an episode's number that hash its label. The others separate files and reused labels. */
    public static final long LABEL_BITS = (1L << 40) - 1;

    private TransmissionLog() {}

    static List<String> columns(Problem problem) {
        List<String> columns = new ArrayList<>(List.of("episode", "slot"));
        columns.addAll(ActionColumns.names(problem));
        columns.addAll(ActionColumns.perUser("ack_", problem));
        return columns;
    }

    /** Writes the slots, gzipped if the name ends in {@code .gz}. */
    public static void write(Path file, Problem problem, Iterable<LoggedSlot> slots) {
        Map<Integer, List<String>> spellings = new HashMap<>();
        List<String> idle = spell(new Action(
                List.of(),
                Collections.nCopies(problem.users().size(), 0.0),
                Collections.nCopies(problem.users().size(), 0)));
        List<Feature> features = problem.features();
        List<UserProcess> queues = ArrivalColumns.queues(problem);
        CsvOutput.write(
                file,
                Stream.of(
                                columns(problem),
                                ArrivalColumns.names(problem),
                                FeatureColumns.names(features),
                                List.of("blind"))
                        .flatMap(List::stream)
                        .toList(),
                output -> {
                    List<Object> row = new ArrayList<>();
                    for (LoggedSlot slot : slots) {
                        for (int subchannel = 0; subchannel <= slot.further().size(); subchannel++) {
                            int number = subchannel == 0
                                    ? slot.action()
                                    : slot.further().get(subchannel - 1);
                            long acks = slot.acks();
                            row.clear();
                            row.add(slot.episode());
                            row.add(slot.slot());
                            if (problem.subchannels() > 1) {
                                row.add(subchannel + 1);
                                acks &= number == LoggedSlot.IDLE
                                        ? 0
                                        : problem.transmission(number).served();
                            }
                            row.addAll(
                                    number == LoggedSlot.IDLE
                                            ? idle
                                            : spellings.computeIfAbsent(
                                                    number,
                                                    unused -> spell(
                                                            problem.actions().get(number))));
                            for (int user = 0; user < problem.users().size(); user++) {
                                row.add((acks >>> user & 1) == 0 ? "0" : "1");
                            }
                            for (UserProcess queue : queues) {
                                row.add(
                                        slot.arrived().isEmpty()
                                                ? ""
                                                : slot.arrived().get(queue.index()));
                            }
                            for (int at = 0; at < features.size(); at++) {
                                row.add(FeatureColumns.cell(
                                        features.get(at), slot.features().get(at)));
                            }
                            row.add(slot.blind() ? "1" : "0");
                            output.row(row);
                        }
                    }
                });
    }

    private static List<String> spell(Action action) {
        return ActionColumns.cells(action).stream()
                .map(cell -> (cell instanceof Double share ? Numbers.exact(share) : cell.toString()).intern())
                .toList();
    }

    /** Streams the slots in file order. Episodes are renumbered from 1, so their labels can be any text. */
    public static void read(Path file, Problem problem, Consumer<LoggedSlot> consumer) {
        long[] labelAndNumber = new long[2];
        read(
                List.of(file),
                problem,
                shown -> slot -> {
                    labelAndNumber[1] += labelAndNumber[1] == 0 || slot.episode() != labelAndNumber[0] ? 1 : 0;
                    labelAndNumber[0] = slot.episode();
                    consumer.accept(slot.numbered(labelAndNumber[1], slot.slot()));
                },
                warning -> {});
    }

    /**
     * Streams tables, workbooks or NumPy archives. An episode's number is arbitrary, but shared by its rows.
     *
     * @param consumers asked once, before the first slot, with the problem as the log shows it
     */
    public static Contents read(
            List<Path> files,
            Problem problem,
            Function<Problem, Consumer<LoggedSlot>> consumers,
            Consumer<String> warnings) {
        return read(files, problem, consumers, warnings, share -> {});
    }

    /** Reads as above, and reports the share of the files that has been read, which stays 0 within a pipe. */
    public static Contents read(
            List<Path> files,
            Problem problem,
            Function<Problem, Consumer<LoggedSlot>> consumers,
            Consumer<String> warnings,
            DoubleConsumer progress) {
        Checks.count("logs", files.size(), Integer.MAX_VALUE);
        LogReading reading = new LogReading(problem, consumers, warnings);
        for (int at = 0; at < files.size(); at++) {
            int done = at;
            reading.add(files.get(at), share -> progress.accept((done + share) / files.size()));
        }
        return reading.contents();
    }
}
