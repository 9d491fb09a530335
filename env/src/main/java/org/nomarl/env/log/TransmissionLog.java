package org.nomarl.env.log;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.nomarl.env.Action;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.ActionColumns;
import org.nomarl.env.internal.CsvOutput;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.TableReader;

/** Reads and writes logs as CSV or gzipped CSV, a row at a time. */
public final class TransmissionLog {
    private TransmissionLog() {}

    private static List<String> columns(Problem problem) {
        List<String> columns = new ArrayList<>(List.of("episode", "slot"));
        columns.addAll(ActionColumns.names(problem));
        columns.addAll(ActionColumns.perUser("ack_", problem));
        return columns;
    }

    /** Writes the slots, gzipped if the name ends in {@code .gz}. */
    public static void write(Path file, Problem problem, Iterable<LoggedSlot> slots) {
        Map<Integer, List<String>> spellings = new HashMap<>();
        CsvOutput.write(file, columns(problem), output -> {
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
        ActionTable actions = problem.actions();
        try (TableReader table = TableReader.open(file, columns(problem))) {
            ActionColumns actionColumns = new ActionColumns(problem, table);
            int episodeColumn = table.column("episode");
            int slotColumn = table.column("slot");
            int[] ackColumns = ActionColumns.perUser("ack_", problem).stream()
                    .mapToInt(table::column)
                    .toArray();
            long episode = 0;
            String label = "";
            while (table.next()) {
                if (episode == 0 || !table.cell(episodeColumn).equals(label)) {
                    label = table.cell(episodeColumn);
                    episode++;
                }
                int slot = table.integer(slotColumn, 1, problem.slots());
                int action = actionColumns.read();
                long acks = 0;
                for (int position = 0; position < actions.superposedUsers(); position++) {
                    int user = actions.user(action, position);
                    // Loggers differ on what a user who was sent nothing answers, and it tells nothing.
                    if (actions.rate(action, position) == 0 || acknowledged(table, ackColumns[user])) {
                        acks |= 1L << user;
                    }
                }
                consumer.accept(new LoggedSlot(episode, slot, action, acks));
            }
            if (episode == 0) {
                throw table.error("the log has a header but no rows");
            }
        }
    }

    private static boolean acknowledged(TableReader table, int column) {
        String cell = table.cell(column).toLowerCase(Locale.ROOT);
        return switch (cell) {
            case "1", "true", "t", "yes", "y", "ack" -> true;
            case "0", "false", "f", "no", "n", "nack" -> false;
            default -> {
                double value = Numbers.parse(cell);
                if (value != 0 && value != 1) {
                    throw table.error(column, "1, 0, true or false");
                }
                yield value == 1;
            }
        };
    }
}
