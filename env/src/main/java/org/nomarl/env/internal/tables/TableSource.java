package org.nomarl.env.internal.tables;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.files.FileFormat;
import org.nomarl.env.internal.files.InputFile;

/**
 * A table as lines of text, whatever it was saved as.
 *
 * @param isGrid whether it was made from cells, with tabs between them
 * @param sheet empty for anything but a workbook
 */
record TableSource(BufferedReader text, List<String> firstLines, boolean isGrid, String sheet) {
    private static final int HEADER_SEARCH_LINES = 60;
    private static final int SHORTEST_SERIES = 8;

    /** Measured values may also come as arrays, or as a few long rows. */
    static TableSource of(InputFile input, List<String> likely, boolean measured, Selection given) throws IOException {
        Path file = input.path();
        Selection selection = new Selection(
                given.sheet(),
                given.slice(),
                given.separator(),
                warning -> given.warnings().accept(file + ": " + warning));
        boolean isText = input.format() == FileFormat.TEXT;
        boolean isWorkbook = input.format() == FileFormat.ZIP;
        if ((!isWorkbook && !selection.sheet().isEmpty())
                || ((isText || isWorkbook) && !selection.slice().isEmpty())) {
            throw new InvalidInputException(
                    file + ": only a workbook has a sheet, and only a MATLAB or NumPy array a slice");
        }
        if (!isText && selection.separator().isPresent()) {
            throw new InvalidInputException(file + ": only a text file has a separator");
        }
        if (!isText && !isWorkbook) {
            if (!measured) {
                throw input.format().refusal(file);
            }
            return grid(file, NumericArrays.rows(input, likely, selection), "");
        }
        TableSource source;
        if (isWorkbook) {
            Workbooks.SheetRows sheet = Workbooks.rows(input, likely, selection, measured && likely.size() > 1);
            source = grid(file, sheet.rows(), sheet.name());
        } else {
            BufferedReader raw = input.text();
            BufferedReader text =
                    selection.separator().map(stated -> stated.appliedTo(raw)).orElse(raw);
            source = new TableSource(text, firstLines(file, text), false, "");
        }
        Optional<List<List<String>>> series = measured ? source.longRows() : Optional.empty();
        if (series.isEmpty()) {
            return source;
        }
        List<List<String>> rows = series.get();
        selection
                .warnings()
                .accept("has " + rows.size() + " rows of " + rows.get(0).size()
                        + " cells, so each row is read as a column");
        return grid(
                file,
                IntStream.range(0, rows.get(0).size())
                        .mapToObj(at -> rows.stream().map(row -> row.get(at)).toList())
                        .iterator(),
                source.sheet);
    }

    private static TableSource grid(Path file, Iterator<List<String>> rows, String sheet) throws IOException {
        BufferedReader text = new BufferedReader(new GridText(rows));
        return new TableSource(text, firstLines(file, text), true, sheet);
    }

    /** The rows, if the whole table is a few equally long rows of numbers, each perhaps after its name. */
    private Optional<List<List<String>>> longRows() throws IOException {
        List<String> lines = firstLines.stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
        if (lines.isEmpty() || lines.size() > NumericArray.MOST_SERIES || !endsWithFirstLines()) {
            return Optional.empty();
        }
        return TableLayout.SEPARATORS
                .chars()
                .mapToObj(separator -> lines.stream()
                        .map(line -> TableLayout.names(line, (char) separator))
                        .toList())
                .filter(rows -> rows.stream()
                        .allMatch(row -> row.size() == rows.get(0).size()
                                && row.size() >= SHORTEST_SERIES
                                && row.stream()
                                        .skip(1)
                                        .allMatch(cell ->
                                                !Double.isNaN(Numbers.parse(cell)) || cell.equalsIgnoreCase("nan"))))
                .findFirst();
    }

    private boolean endsWithFirstLines() throws IOException {
        text.mark(SizeLimits.ROW_CHARACTERS + 1);
        boolean ends = text.skip(SizeLimits.ROW_CHARACTERS) < SizeLimits.ROW_CHARACTERS;
        text.reset();
        return ends && firstLines.size() <= HEADER_SEARCH_LINES;
    }

    static void refuseMarkup(Path file, String start) {
        if (start.startsWith("<") || start.startsWith("{") || start.startsWith("[{")) {
            throw FileFormat.refusal(
                    file,
                    !start.startsWith("<")
                            ? "JSON"
                            : start.toLowerCase(Locale.ROOT).contains("<html") ? "a web page" : "XML");
        }
    }

    private static List<String> firstLines(Path file, BufferedReader reader) throws IOException {
        java.nio.CharBuffer head = java.nio.CharBuffer.allocate(SizeLimits.ROW_CHARACTERS);
        reader.mark(head.capacity() + 1);
        int count = 0;
        while (count >= 0 && head.hasRemaining()) {
            count = reader.read(head);
        }
        reader.reset();
        List<String> lines =
                head.flip().toString().lines().limit(HEADER_SEARCH_LINES + 1).toList();
        if (count >= 0 && lines.size() == 1) {
            refuseMarkup(file, lines.get(0));
            throw new InvalidInputException(
                    file + ", line 1: is longer than the limit of " + SizeLimits.ROW_CHARACTERS + " characters");
        }
        return count < 0 ? lines : lines.subList(0, lines.size() - 1);
    }
}
