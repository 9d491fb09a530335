package org.nomarl.env.internal.tables;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;

/** Lines a row's fields up with the header's names, or says why that cannot be done safely. */
final class RowShape {
    /** Names of columns that may well hold rising whole numbers themselves. */
    private static final Pattern COUNTING = Pattern.compile(
            "(?i)time|stamp|slot|frame|index|sample|seq|step|tti|dist|^(t|ts|ms|s|i|n|no|nr|id|idx|x|row|sec.*)(\\W|_|$)");

    private final TableLayout layout;
    private final int width;
    private final boolean rowNames;
    private final boolean unnamedTail;
    private final boolean alwaysShort;

    /** The places of the columns that have a name or, without a header, a value in the first row. */
    private final int[] named;

    /** Whether runs of tabs line the columns up. */
    private final boolean tabStops;

    private final boolean tabbed;
    private final boolean maybeRowNames;

    /** Another way to read a row that has more fields than names. */
    record Rival(List<String> row, String meaning) {}

    record Cells(List<String> row, @Nullable Rival rival) {}

    /** Infers the shape from the first data lines. They are {@code typed} unless they come from cells. */
    RowShape(TableLayout layout, List<String> sample, boolean typed, boolean byNumber) {
        this.layout = layout;
        width = layout.columns().size();
        List<List<String>> rows = sample.stream()
                .map(layout::fields)
                .map(row -> layout.separator() == ' ' && (layout.aligned() || row.size() > width) ? words(row) : row)
                .toList();
        boolean oneMore = !rows.isEmpty() && rows.stream().allMatch(row -> row.size() == width + 1);
        boolean quotedNames = oneMore
                && layout.headerText().strip().startsWith("\"")
                && sample.stream().allMatch(line -> line.strip().startsWith("\""))
                && rows.stream().map(row -> row.get(0)).distinct().count() == rows.size()
                && rows.stream().anyMatch(row -> !row.get(width).isEmpty());
        tabbed = typed && layout.separator() == '\t';
        List<String> header = layout.hasHeader() ? layout.columns() : layout.fields(layout.headerText());
        named = IntStream.range(0, Math.min(width, header.size()))
                .filter(at -> !header.get(at).isBlank())
                .toArray();
        tabStops = tabbed
                && rows.stream().allMatch(row -> words(row).size() == named.length)
                && named.length > 0
                && (rows.stream().map(List::size).distinct().count() > 1
                        ? named.length < width || !layout.hasHeader()
                        : layout.hasHeader() && named[0] == 0 && named.length < width);
        // R numbers rows in an unnamed column, with gaps after filtering. A comma may be a decimal comma.
        boolean numbered = typed
                && oneMore
                && layout.hasHeader()
                && layout.separator() != ','
                && rows.size() > 1
                && rows.stream()
                        .allMatch(row -> row.get(0).matches("\\d{1,9}")
                                && !row.get(width).isBlank())
                && rows.stream().map(row -> row.get(0)).distinct().count() == rows.size();
        boolean firstCounts = COUNTING.matcher(layout.columns().get(0)).find();
        boolean consecutive = numbered
                && rises(rows, 0)
                && Numbers.parse(rows.get(rows.size() - 1).get(0))
                                - Numbers.parse(rows.get(0).get(0))
                        < rows.size();
        rowNames = quotedNames || (numbered && rises(rows, 0) && !firstCounts);
        maybeRowNames = numbered && !rowNames && (!firstCounts || consecutive || rises(rows, 1));
        boolean alwaysWide = rows.stream().allMatch(row -> row.size() > width);
        // A space may stand inside a field, so only a column that is given by its number is safe to count from the
        // left.
        unnamedTail = rows.size() > 1
                && alwaysWide
                && (layout.separator() == ' '
                        ? maybeRowNames
                                || (byNumber
                                        && layout.hasHeader()
                                        && rows.stream()
                                                .allMatch(row -> row.size()
                                                        == rows.get(0).size()))
                        : layout.separator() != ','
                                || rows.stream().allMatch(row -> row.get(width).isBlank()));
        alwaysShort = !rows.isEmpty() && rows.stream().allMatch(row -> row.size() < width);
    }

    private static boolean rises(List<List<String>> rows, int column) {
        return IntStream.range(1, rows.size())
                .allMatch(at -> Numbers.parse(rows.get(at).get(column))
                        > Numbers.parse(rows.get(at - 1).get(column)));
    }

    /** Whether the rows have more words than the header, so that a column's number may not be its name's. */
    boolean hasExtraWords() {
        return unnamedTail && layout.separator() == ' ';
    }

    /** The field index of each column, for selecting columns by number. */
    int[] places() {
        return tabStops ? named : IntStream.range(0, width).toArray();
    }

    static List<String> words(List<String> fields) {
        return fields.stream().filter(field -> !field.isBlank()).toList();
    }

    private boolean isTooWide(List<String> row) {
        for (int extra = width; extra < row.size(); extra++) {
            if (!Names.strip(row.get(extra)).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    /** Aligns a row. If {@code strict}, a short row is refused where its gap could be in any column. */
    Cells cells(List<String> fields, boolean strict) {
        if (tabbed && !rowNames && (tabStops || isTooWide(fields))) {
            List<String> words = words(fields);
            if (words.size() == named.length) {
                List<String> closed = new ArrayList<>(Collections.nCopies(width, ""));
                IntStream.range(0, named.length).forEach(at -> closed.set(named[at], words.get(at)));
                // If other rows fit the header, the extra tab is a slip. If none does, it could also be an empty cell.
                return tabStops || !unnamedTail
                        ? new Cells(closed, null)
                        : new Cells(fields, new Rival(closed, "two tabs stand for one"));
            }
            if (tabStops) {
                throw mismatch(words, ", and with columns lined up by tabs it is not clear which is which");
            }
        }
        List<String> row = lined(fields, strict);
        return new Cells(
                row,
                maybeRowNames && row.size() == width + 1
                        ? new Rival(row.subList(1, row.size()), "it begins with a row number, as R writes")
                        : null);
    }

    private List<String> lined(List<String> fields, boolean strict) {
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
                + (layout.hasHeader() ? "header" : "first row") + " has " + (tabStops ? named.length : width) + hint);
    }

    /** Assigns each word to the one header name that it overlaps; empty if that is ambiguous. */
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
