package org.nomarl.env.internal.tables;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.files.FileFormat;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.files.TextFiles;

/** Streams the rows of a log, trace or policy table, however it was saved. */
public final class TableReader {

    /** A simulator may export a whole vector in one cell. */
    private static final int LONGEST_MEASURED_ROW = 1 << 26;

    private static final Set<String> MISSING = Set.of("", "-", "nan", "na", "n/a", "null", "none", "#n/a", "<na>");

    /** Remembers the last character read, to detect a last line that is cut short. */
    private static final class Ending extends java.io.FilterReader {
        private char last = '\n';

        Ending(Reader text) {
            super(text);
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            int count = in.read(into, offset, length);
            last = count > 0 ? into[offset + count - 1] : last;
            return count;
        }
    }

    /** What a table holds. A scenario describes the last two, and may number their columns and state their separator. */
    private enum Content {
        RECORDS,
        TRAJECTORIES,
        MEASUREMENTS
    }

    private static final Pattern COLUMN_NUMBER = Pattern.compile("[1-9]\\d{0,5}");

    private final Path file;
    private final Selection selection;
    private final boolean described;
    private final String sheet;
    private final TableLayout layout;
    private final RowShape shape;
    private final List<String> firstRow;
    private final int widestRow;
    private final boolean typed;
    private final boolean strict;
    private final int longestRow;
    private final Ending ending;
    private final Iterator<FieldCollector.Row> records;
    private final BitSet foundByName = new BitSet();
    private List<String> units = List.of();
    private List<String> fields = List.of();
    private List<String> row = List.of();
    private RowShape.@Nullable Rival rival;
    private long line;
    private boolean begun;
    private boolean warnedOfWidth;

    /** If a scenario describes the table, the first of the {@code likely} columns may be the number of a numeric one. */
    private TableReader(InputFile input, List<String> likely, Content content, Selection selection) throws IOException {
        file = input.path();
        this.selection = selection;
        described = content != Content.RECORDS;
        boolean measured = content == Content.MEASUREMENTS;
        boolean byNumber = described && COLUMN_NUMBER.matcher(likely.get(0)).matches();
        boolean isText = input.format() == FileFormat.TEXT;
        strict = measured && isText;
        longestRow = measured ? LONGEST_MEASURED_ROW : SizeLimits.ROW_CHARACTERS;
        TableSource source = TableSource.of(input, likely, measured, selection);
        sheet = source.sheet();
        BufferedReader text = source.text();
        List<String> lines = source.firstLines();
        String separators = source.isGrid()
                ? "\t"
                : selection
                        .separator()
                        .map(stated -> String.valueOf(stated.letter()))
                        .orElse(TableLayout.SEPARATORS);
        TableLayout detected = byNumber
                ? TableLayout.numbered(
                        lines, Integer.parseInt(likely.get(0)), likely.subList(1, likely.size()), separators)
                : TableLayout.detect(lines, likely, separators);
        layout = selection.separator().map(stated -> detected.splitAt(stated)).orElse(detected);
        if (!layout.hasHeader() || likely.stream().noneMatch(this::has)) {
            TableSource.refuseMarkup(file, input.start().stripLeading());
        }
        if (layout.columns().isEmpty()) {
            throw new InvalidInputException(file + ": has no header row; "
                    + (content == Content.TRAJECTORIES
                            ? "give the columns by their numbers, from 1, as in columns: {time: 1, vehicle: 2, x: 3, y: 4}"
                            : "expected the columns " + String.join(", ", likely))
                    + (measured && !lines.isEmpty()
                            ? "; without a header, give the column by its number, from 1"
                            : ""));
        }
        for (int skipped = 0; skipped < layout.linesAbove(); skipped++) {
            text.readLine();
        }
        line = layout.linesAbove();
        List<String> sample = lines.stream()
                .skip(layout.linesAbove())
                .filter(below -> !below.startsWith("#") && hasNumber(layout.fields(below)))
                .toList();
        firstRow = sample.isEmpty() ? List.of() : layout.fields(sample.get(0));
        widestRow = sample.stream()
                .mapToInt(below -> layout.fields(below).size())
                .reduce(layout.columns().size(), Math::max);
        typed = !source.isGrid();
        shape = new RowShape(layout, sample, typed, byNumber);
        ending = new Ending(text);
        records = layout.open(ending, longestRow).iterator();
    }

    /** Opens a table whose header is the line with the most of the {@code likely} names. */
    public static TableReader of(InputFile input, List<String> likely) throws IOException {
        return new TableReader(input, likely, Content.RECORDS, Selection.ANY);
    }

    public static TableReader ofTrajectories(InputFile input, List<String> likely, Selection selection)
            throws IOException {
        return new TableReader(input, likely, Content.TRAJECTORIES, selection);
    }

    /** Opens a table of measured values, which may also be a NumPy or MATLAB array. */
    public static TableReader ofMeasurements(InputFile input, List<String> likely, Selection selection)
            throws IOException {
        return new TableReader(input, likely, Content.MEASUREMENTS, selection);
    }

    /** The name of the sheet that is read; empty for anything but a workbook. */
    public String sheet() {
        return sheet;
    }

    public String name(int column) {
        return layout.hasHeader() && column < layout.columns().size()
                ? layout.columns().get(column)
                : "column " + (column + 1);
    }

    /** The unit in lower case that the column's name or, once a row is read, the row of units states; else empty. */
    public String unit(int column) {
        String below = cell(units, column).replaceAll("[()\\[\\]-]", "").toLowerCase(Locale.ROOT);
        return below.isEmpty() ? ColumnNames.unit(name(column)) : below;
    }

    public boolean has(String name) {
        return ColumnNames.find(name, layout.columns(), described).length > 0;
    }

    /** The first of these names that the table has. */
    public int column(List<String> names) {
        return column(names.stream().filter(this::has).findFirst().orElse(names.get(0)));
    }

    /** The index of the column with this name or, if there is none, with this number from 1. */
    public int column(String name) {
        List<String> columns = layout.columns();
        int[] matches = ColumnNames.find(name, columns, described);
        int number = COLUMN_NUMBER.matcher(name).matches() ? Integer.parseInt(name) : 0;
        if (number > 0 && selection.separator().isPresent()) {
            if (number > widestRow) {
                throw error(
                        "there is no column " + number + ", as the stated separator splits the first rows into at most "
                                + widestRow + "; check the separator and the column");
            }
            return number - 1;
        }
        if (matches.length == 0 && number > 0 && number <= shape.places().length) {
            return shape.places()[number - 1];
        }
        if (matches.length == 0) {
            throw error("there is no column '" + name + "'; the columns are: "
                    + columns.stream().limit(200).map(Names::shorten).collect(Collectors.joining(", "))
                    + (number > 0 ? advice(firstRow) : ""));
        }
        if (matches.length > 1) {
            throw error("the column '" + name + "' is repeated; keep one"
                    + (described ? ", or give it by its number, from 1" : ""));
        }
        foundByName.set(matches[0], layout.hasHeader());
        return matches[0];
    }

    /** Moves to the next row of data, passing over empty rows, comments, a row of units and repeats of the header. */
    public boolean next() {
        while (hasMore()) {
            FieldCollector.Row record = records.next();
            line = layout.linesAbove() + record.line();
            fields = record.fields();
            row = fields;
            rival = null;
            if (holdsData()) {
                fit();
                return true;
            }
        }
        return false;
    }

    private boolean hasMore() {
        try {
            return records.hasNext();
        } catch (UncheckedIOException e) {
            throw TextFiles.unreadable(file, requireNonNull(e.getCause()));
        } catch (CsvParseException e) {
            throw error(
                    "the next row has a misplaced quote, or is longer than the limit of " + longestRow + " characters");
        }
    }

    private static boolean hasNumber(List<String> fields) {
        return fields.stream().anyMatch(field -> !Double.isNaN(Numbers.parse(field)));
    }

    private boolean holdsData() {
        int first = 0;
        while (first < row.size() && cell(first).isEmpty()) {
            first++;
        }
        if (first == row.size() || (cell(0).startsWith("#") && !cell(0).matches("#[A-Z/0]+[!?]?"))) {
            return false;
        }
        boolean underHeader = !begun && layout.hasHeader();
        begun = true;
        if (underHeader && isUnits()) {
            units = layout.aligned() ? RowShape.words(row) : row;
            return false;
        }
        return !(layout.hasHeader()
                && cell(first).equals(layout.columns().get(0))
                && !hasNumber(row)
                && row.stream()
                        .anyMatch(field -> Names.strip(field)
                                .equals(layout.columns().get(layout.columns().size() - 1))));
    }

    /** Whether the row holds units. Several dashes mean "no unit", but a single one is a missing value. */
    private boolean isUnits() {
        List<String> cells = row.stream()
                .map(field -> Names.strip(field).toLowerCase(Locale.ROOT))
                .toList();
        return row.stream().noneMatch(field -> field.matches("(?s)\\W*\\d.*|(?i)-inf.*"))
                && (!MISSING.containsAll(cells) || Collections.frequency(cells, "-") > 1);
    }

    private void fit() {
        // An open quote swallows the rest of the file into one last field, which would silently drop rows.
        if (row.get(row.size() - 1).endsWith("\n") && !hasMore()) {
            throw error("a quote is opened and never closed");
        }
        if (selection.separator().isPresent()) {
            row = layout.aligned() ? RowShape.words(row) : row;
            return;
        }
        if (shape.hasExtraWords()
                && !warnedOfWidth
                && !RowShape.words(row).stream().allMatch(word -> hasNumber(List.of(word)))) {
            warnOfWidth("columns are counted from the left, which is wrong if a field holds a space" + advice(fields));
        }
        try {
            RowShape.Cells cells =
                    shape.cells(row, strict && !(row.size() < layout.columns().size() && isCutShort()));
            row = cells.row();
            rival = cells.rival();
        } catch (InvalidInputException e) {
            throw error(e.getMessage() + advice(fields));
        }
    }

    private String advice(List<String> ofRow) {
        return described && typed ? Separator.advice(layout.separator(), ofRow) : "";
    }

    private void warnOfWidth(String consequence) {
        warnedOfWidth = true;
        selection
                .warnings()
                .accept(error("has " + RowShape.words(row).size() + " fields, but the header has "
                                + layout.columns().size() + ", so " + consequence)
                        .getMessage());
    }

    /** Whether this is the last row, is incomplete, and has no line break after it. */
    public boolean isCutShort() {
        return !hasMore() && ending.last != '\n' && ending.last != '\r' && isIncomplete();
    }

    private boolean isIncomplete() {
        int last = layout.columns().size() - 1;
        return cell(last).isEmpty()
                || Stream.of("true", "false", "wahr", "falsch", "yes", "no", "-0")
                        .anyMatch(word -> word.startsWith(cell(last).toLowerCase(Locale.ROOT))
                                && !word.equalsIgnoreCase(cell(last)));
    }

    /** The cell's text; empty where the row is too short. Refuses a cell that is ambiguous. */
    public String cell(int column) {
        String cell = cell(row, column);
        if (rival != null && !cell.equals(cell(rival.row(), column))) {
            throw error(name(column) + " is '" + Names.shorten(cell)
                    + "' if the row ends in a value without a name, but '" + Names.shorten(cell(rival.row(), column))
                    + "' if " + rival.meaning() + "; give every column a name" + advice(fields));
        }
        if (described
                && selection.separator().isPresent()
                && !warnedOfWidth
                && foundByName.get(column)
                && !fitsHeader()) {
            warnOfWidth("'" + name(column) + "' is taken to be field " + (column + 1) + ", which is '"
                    + Names.shorten(cell) + "' here; if that is right, give the column by its number");
        }
        return cell;
    }

    private boolean fitsHeader() {
        int width = layout.columns().size();
        return row.size() >= width
                && RowShape.words(row.subList(width, row.size())).isEmpty();
    }

    private String cell(List<String> cells, int column) {
        String cell = column < cells.size() ? Names.strip(cells.get(column)) : "";
        int mark = sheet.isEmpty() ? -1 : cell.indexOf(Workbooks.DATE_MARK);
        return mark < 0 ? cell : cell.substring(0, mark);
    }

    /** The spellings of a workbook's date, with the ISO form first; none for any other cell. */
    public List<String> dates(int column) {
        return sheet.isEmpty() || column >= row.size()
                ? List.of()
                : Pattern.compile(Workbooks.DATE_MARK)
                        .splitAsStream(row.get(column))
                        .skip(1)
                        .toList();
    }

    public boolean isMissing(int column) {
        return MISSING.contains(cell(column).toLowerCase(Locale.ROOT));
    }

    public double number(int column) {
        double value = Numbers.parse(cell(column));
        if (Double.isNaN(value)) {
            throw error(column, "a number");
        }
        return value;
    }

    public int integer(int column, int lowest, int highest) {
        double value = number(column);
        if (value != Math.rint(value) || value < lowest || value > highest) {
            throw error(column, "a whole number from " + lowest + " to " + highest);
        }
        return (int) value;
    }

    public InvalidInputException error(int column, String expected) {
        String found = cell(column).isEmpty() ? "is empty" : "is '" + Names.shorten(cell(column)) + "'";
        return error(name(column) + " must be " + expected + ", but " + found);
    }

    public InvalidInputException error(String cause) {
        return new InvalidInputException(
                file + (sheet.isEmpty() ? "" : ", sheet '" + sheet + "'") + ", line " + line + ": " + cause);
    }
}
