package org.nomarl.env.log;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.nomarl.env.Action;
import org.nomarl.env.Checks;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.env.internal.tables.CsvOutput;
import org.nomarl.env.internal.tables.FeatureColumns;

/** Reads and writes logs a row at a time. */
public final class TransmissionLog {
    /**
     * What some log files turned out to hold.
     *
     * @param problem it shows the features that the slots carry: those that the files have columns for
     * @param marksBlindRows whether every file says which rows were chosen blind
     */
    public record Contents(Problem problem, boolean marksBlindRows) {}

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
        List<Feature> features = problem.features();
        CsvOutput.write(
                file,
                Stream.of(columns(problem), FeatureColumns.names(features), List.of("blind"))
                        .flatMap(List::stream)
                        .toList(),
                output -> {
                    List<Object> row = new ArrayList<>();
                    for (LoggedSlot slot : slots) {
                        row.clear();
                        row.add(slot.episode());
                        row.add(slot.slot());
                        row.addAll(spellings.computeIfAbsent(
                                slot.action(), action -> spell(problem.actions().get(action))));
                        for (int user = 0; user < problem.users().size(); user++) {
                            row.add((slot.acks() >>> user & 1) == 0 ? "0" : "1");
                        }
                        for (int at = 0; at < features.size(); at++) {
                            row.add(FeatureColumns.cell(
                                    features.get(at), slot.features().get(at)));
                        }
                        row.add(slot.blind() ? "1" : "0");
                        output.row(row);
                    }
                });
    }

    private static List<String> spell(Action action) {
        return ActionColumns.cells(action).stream()
                .map(cell -> cell instanceof Double share ? Numbers.exact(share) : cell.toString())
                .toList();
    }

    /** Streams the rows in file order. Episodes are renumbered from 1, so their labels can be any text. */
    public static void read(Path file, Problem problem, Consumer<LoggedSlot> consumer) {
        long[] labelAndNumber = new long[2];
        read(
                List.of(file),
                problem,
                shown -> slot -> {
                    labelAndNumber[1] += labelAndNumber[1] == 0 || slot.episode() != labelAndNumber[0] ? 1 : 0;
                    labelAndNumber[0] = slot.episode();
                    consumer.accept(new LoggedSlot(
                            labelAndNumber[1], slot.slot(), slot.action(), slot.acks(), slot.features(), slot.blind()));
                },
                warning -> {});
    }

    /**
     * Streams several tables, workbooks or NumPy archives. An episode's number is arbitrary, but the same wherever its rows
     * stand in a file.
     *
     * @param consumers asked once, before the first slot, with the problem as the log shows it
     */
    public static Contents read(
            List<Path> files,
            Problem problem,
            Function<Problem, Consumer<LoggedSlot>> consumers,
            Consumer<String> warnings) {
        Checks.count("logs", files.size(), Integer.MAX_VALUE);
        LogReading reading = new LogReading(problem, consumers, warnings);
        files.forEach(reading::add);
        return reading.contents();
    }
}
