package org.nomarl.env.internal.tables;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;

/** Lines a row's fields up with the header's names, or says why that cannot be done safely. */
final class RowShape {
    private final TableLayout layout;
    private final int width;
    private final boolean rowNames;
    private final boolean unnamedTail;
    private final boolean alwaysShort;

    /** The sample is the first lines of data. */
    RowShape(TableLayout layout, List<String> sample) {
        this.layout = layout;
        width = layout.columns().size();
        List<List<String>> rows = sample.stream()
                .map(layout::fields)
                .map(row -> layout.separator() == ' ' && (layout.aligned() || row.size() > width) ? words(row) : row)
                .toList();
        boolean oneMore = !rows.isEmpty() && rows.stream().allMatch(row -> row.size() == width + 1);
        rowNames = oneMore
                && layout.headerText().strip().startsWith("\"")
                && sample.stream().allMatch(line -> line.strip().startsWith("\""))
                && rows.stream().map(row -> row.get(0)).distinct().count() == rows.size()
                && rows.stream().anyMatch(row -> !row.get(width).isEmpty());
        boolean counted = oneMore
                && IntStream.range(0, rows.size())
                        .allMatch(at -> Numbers.parse(rows.get(at).get(0))
                                == Numbers.parse(rows.get(0).get(0)) + at);
        // A comma may be a decimal one, a space may stand inside a field, and a count in front may be a row's name.
        unnamedTail = rows.size() > 1
                && layout.separator() != ' '
                && rows.stream()
                        .allMatch(row -> row.size() > width
                                && (row.get(width).isBlank() || (layout.separator() != ',' && !counted)));
        alwaysShort = !rows.isEmpty() && rows.stream().allMatch(row -> row.size() < width);
    }

    private static List<String> words(List<String> fields) {
        return fields.stream().filter(field -> !field.isEmpty()).toList();
    }

    private boolean isTooWide(List<String> row) {
        for (int extra = width; extra < row.size(); extra++) {
            if (!Names.strip(row.get(extra)).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    /** Where {@code strict}, nothing else would show a shifted value, so a gap that could be anywhere is refused. */
    List<String> cells(List<String> fields, boolean strict) {
        boolean spaced = layout.separator() == ' ';
        List<String> row = spaced
                        && (layout.aligned()
                                || isTooWide(fields)
                                || (!layout.hasHeader() && fields.get(0).isEmpty()))
                ? words(fields)
                : fields;
        if (rowNames && row.size() == width + 1) {
            return row.subList(1, row.size());
        }
        if (isTooWide(row) && !unnamedTail && (layout.hasHeader() || spaced || layout.separator() == ',')) {
            throw mismatch(
                    row,
                    layout.separator() == ','
                            ? "; with decimal commas, separate the fields by semicolons"
                            : "; give every column a name");
        }
        if (row.size() < width && layout.aligned()) {
            Optional<List<String>> placed = byPosition(fields);
            if (placed.isPresent()) {
                return placed.get();
            }
        }
        if (row.size() < width && strict && (spaced || alwaysShort)) {
            throw mismatch(row, ", so it is not clear which one is missing");
        }
        return row;
    }

    private InvalidInputException mismatch(List<String> row, String hint) {
        return new InvalidInputException("has " + row.size() + " fields, but the "
                + (layout.hasHeader() ? "header" : "first row") + " has " + width + hint);
    }

    /** Each word goes under the one name that it overlaps. */
    private Optional<List<String>> byPosition(List<String> fields) {
        List<int[]> names = spans(layout.fields(layout.headerText()));
        List<String> words = words(fields);
        List<String> row = new ArrayList<>(Collections.nCopies(width, ""));
        List<int[]> spans = spans(fields);
        for (int word = 0; word < spans.size(); word++) {
            int[] span = spans.get(word);
            int[] under = IntStream.range(0, Math.min(width, names.size()))
                    .filter(name -> span[0] < names.get(name)[1] && names.get(name)[0] < span[1])
                    .toArray();
            if (under.length != 1 || !row.set(under[0], words.get(word)).isEmpty()) {
                return Optional.empty();
            }
        }
        return Optional.of(row);
    }

    private static List<int[]> spans(List<String> fields) {
        List<int[]> spans = new ArrayList<>();
        int at = 0;
        for (String field : fields) {
            if (!field.isEmpty()) {
                spans.add(new int[] {at, at + field.length()});
            }
            at += field.length() + 1;
        }
        return spans;
    }
}
