package org.nomarl.env.channel.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.tables.TableReader;

/** Keeps the rows in which a column has a wanted value. A workbook's date matches as shown, or in ISO form. */
final class RowFilter {
    private final TableReader table;
    private final int column;
    private final List<String> wanted;

    /** The day that each wanted date has been found to mean. */
    private final Map<String, String> days = new HashMap<>();

    RowFilter(TableReader table, String column, List<String> wanted) {
        this.table = table;
        this.column = table.column(column);
        this.wanted = wanted;
    }

    /** The column's value in the current row, for messages. */
    String found() {
        return table.dates(column).stream()
                .findFirst()
                .map(moment -> moment.replace("T00:00", ""))
                .orElseGet(() -> table.cell(column));
    }

    boolean keeps() {
        String cell = table.cell(column);
        return wanted.stream()
                .anyMatch(value -> cell.equals(value) || Numbers.parse(cell) == Numbers.parse(value) || isDate(value));
    }

    private boolean isDate(String value) {
        List<String> spellings = table.dates(column);
        if (spellings.stream().noneMatch(spelling -> plain(spelling).equals(plain(value)))) {
            return false;
        }
        String day = spellings.get(0).replaceFirst("T.*", "");
        String earlier = days.putIfAbsent(value, day);
        if (earlier != null && !earlier.equals(day) && value.matches("\\d+/\\d+/\\d+.*")) {
            throw table.error("'" + value + "' could be " + earlier + " or " + day
                    + ", which both occur; write the one that you mean in that form");
        }
        return true;
    }

    private static String plain(String date) {
        return date.strip().toLowerCase(Locale.ROOT).replaceAll("\\b0+(?=\\d)", "");
    }
}
