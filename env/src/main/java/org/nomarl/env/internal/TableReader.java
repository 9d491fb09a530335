package org.nomarl.env.internal;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;

/** Streams the rows of a log, trace or policy table, however it was saved. */
public final class TableReader implements AutoCloseable {
    private static final int HEADER_SEARCH_LINES = 60;

    private final Path file;
    private final BufferedReader text;
    private final TableLayout layout;
    private final Iterator<CsvRecord> records;
    private List<String> row = List.of();
    private long line;

    private TableReader(Path file, BufferedReader text, List<String> required) throws IOException {
        this.file = file;
        this.text = text;
        layout = TableLayout.detect(firstLines(text), required);
        if (layout.columns().isEmpty()) {
            throw new InvalidInputException(
                    file + ": has no header row; expected the columns " + String.join(", ", required));
        }
        for (int skipped = 0; skipped <= layout.headerLine(); skipped++) {
            text.readLine();
        }
        line = layout.headerLine() + 1L;
        records = layout.open(text).iterator();
        required.forEach(this::column);
    }

    public static TableReader open(Path file, List<String> required) {
        BufferedReader text = TextFiles.open(file);
        try {
            try {
                return new TableReader(file, text, required);
            } catch (IOException | InvalidInputException e) {
                text.close();
                throw e;
            }
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    private List<String> firstLines(BufferedReader reader) throws IOException {
        CharBuffer head = CharBuffer.allocate(Limits.ROW_CHARACTERS);
        reader.mark(head.capacity() + 1);
        int count = 0;
        while (count >= 0 && head.hasRemaining()) {
            count = reader.read(head);
        }
        reader.reset();
        List<String> lines =
                head.flip().toString().lines().limit(HEADER_SEARCH_LINES + 1).toList();
        if (count >= 0 && lines.size() == 1) {
            throw new InvalidInputException(
                    file + ", line 1: is longer than the limit of " + Limits.ROW_CHARACTERS + " characters");
        }
        return count < 0 ? lines : lines.subList(0, lines.size() - 1);
    }

    public boolean has(String name) {
        return Names.find(name, layout.columns()).isPresent();
    }

    public int column(String name) {
        List<String> columns = layout.columns();
        int[] matches = IntStream.range(0, columns.size())
                .filter(at -> Names.fold(columns.get(at)).equals(Names.fold(name)))
                .toArray();
        if (matches.length == 0) {
            throw error("there is no column '" + name + "'; the columns are: "
                    + columns.stream().limit(200).map(Names::shorten).collect(Collectors.joining(", ")));
        }
        if (matches.length > 1) {
            throw error("the column '" + name + "' is repeated; keep one");
        }
        return matches[0];
    }

    /** Moves to the next row of data, passing over empty rows, comments and repeats of the header. */
    public boolean next() {
        try {
            while (records.hasNext()) {
                CsvRecord record = records.next();
                line = layout.headerLine() + 1 + record.getStartingLineNumber();
                row = record.getFields();
                if (layout.aligned() || (layout.separator() == ' ' && isTooWide())) {
                    row = row.stream().filter(cell -> !cell.isEmpty()).toList();
                }
                if (holdsData()) {
                    checkWidth();
                    return true;
                }
            }
            return false;
        } catch (UncheckedIOException e) {
            throw TextFiles.unreadable(file, requireNonNull(e.getCause()));
        } catch (CsvParseException e) {
            throw error("the next row has a misplaced quote, or is longer than the limit of " + Limits.ROW_CHARACTERS
                    + " characters");
        }
    }

    private boolean holdsData() {
        String first = cell(0);
        if (first.startsWith("#") && !first.matches("#[A-Z/0]+[!?]?")) {
            return false;
        }
        if (first.equals(layout.columns().get(0))
                && cell(layout.columns().size() - 1)
                        .equals(layout.columns().get(layout.columns().size() - 1))) {
            return false;
        }
        return !first.isEmpty()
                || row.stream().anyMatch(cell -> !Names.strip(cell).isEmpty());
    }

    private boolean isTooWide() {
        for (int extra = layout.columns().size(); extra < row.size(); extra++) {
            if (!cell(extra).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    private void checkWidth() {
        if (isTooWide()) {
            throw error("has " + row.size() + " fields, but the header has "
                    + layout.columns().size()
                    + (layout.separator() == ',' ? "; with decimal commas, separate the fields by semicolons" : ""));
        }
        // An open quote swallows the rest of the file into one last field, which would silently drop rows.
        if (!row.isEmpty() && row.get(row.size() - 1).endsWith("\n") && !records.hasNext()) {
            throw error("a quote is opened and never closed");
        }
    }

    /** The cell's text; empty where the row is too short. */
    public String cell(int column) {
        return column < row.size() ? Names.strip(row.get(column)) : "";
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
        return error(layout.columns().get(column) + " must be " + expected + ", but " + found);
    }

    public InvalidInputException error(String cause) {
        return new InvalidInputException(file + ", line " + line + ": " + cause);
    }

    @Override
    public void close() {
        try {
            text.close();
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }
}
