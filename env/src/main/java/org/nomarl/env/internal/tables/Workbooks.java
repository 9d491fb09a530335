package org.nomarl.env.internal.tables;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.files.FileFormat;
import org.nomarl.env.internal.files.InputFile;

/** Reads one sheet of an Excel workbook. */
final class Workbooks {
    /** The library holds all but the sheets in memory. */
    private static final long MOST_HELD_BYTES =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 8);

    private static final int MOST_ROWS = 1 << 20;
    private static final int SEARCHED_ROWS = 60;

    /** Separates a cell's value from the spellings of its date. */
    static final String DATE_MARK = "\uE000";

    record SheetRows(String name, Iterator<List<String>> rows) {}

    private Workbooks() {}

    static SheetRows rows(InputFile input, List<String> likely, Selection selection, boolean dates) throws IOException {
        ZipFile zip = input.zip();
        if (zip.getEntry("xl/workbook.xml") == null) {
            throw FileFormat.refusal(
                    input.path(),
                    zip.getEntry("content.xml") != null
                            ? "an OpenDocument file; save it as .xlsx or CSV"
                            : zip.stream().anyMatch(entry -> entry.getName().endsWith(".npy"))
                                    ? "a NumPy archive; save the one array with numpy.save"
                                    : zip.getEntry("xl/workbook.bin") != null
                                            ? "a binary workbook; save it as .xlsx or CSV"
                                            : "a zip archive that is no workbook; unpack it");
        }
        if (zip.stream()
                        .filter(entry -> !entry.getName().matches("xl/(worksheets|media)/[^/]*"))
                        .mapToLong(ZipEntry::getSize)
                        .sum()
                > MOST_HELD_BYTES) {
            throw new IOException(
                    "its texts unpack to more than the limit of " + (MOST_HELD_BYTES >> 20) + " MB; save it as CSV");
        }
        try {
            ReadableWorkbook workbook =
                    new ReadableWorkbook(WorkbookRepairs.readable(input), new ReadingOptions(dates, false));
            input.own(workbook);
            List<Sheet> sheets = workbook.getSheets().toList();
            Sheet sheet = selection.sheet().isEmpty()
                    ? likeliest(sheets, likely, selection)
                    : named(sheets, selection.sheet());
            return new SheetRows(
                    sheet.getName(), withGaps(sheet.openStream().iterator(), dates ? new SheetDates() : null));
        } catch (RuntimeException e) {
            throw damaged(e);
        }
    }

    private static Sheet named(List<Sheet> sheets, String name) throws IOException {
        List<String> names = sheets.stream().map(Sheet::getName).toList();
        int place = names.contains(name)
                ? names.indexOf(name)
                : Names.find(name, names)
                        .map(names::indexOf)
                        .orElse(name.matches("\\d{1,6}") ? Integer.parseInt(name) - 1 : -1);
        if (place < 0 || place >= sheets.size()) {
            throw new IOException(Names.unknown("sheet", name, names));
        }
        return sheets.get(place);
    }

    /** The first of the visible sheets that name the most of the likely columns. */
    private static Sheet likeliest(List<Sheet> sheets, List<String> likely, Selection selection) throws IOException {
        Map<Sheet, Long> found = new LinkedHashMap<>();
        for (Sheet sheet : sheets) {
            try (Stream<Row> rows = sheet.openStream()) {
                List<String> cells = rows.limit(SEARCHED_ROWS)
                        .flatMap(row -> cells(row, null).stream())
                        .toList();
                found.put(
                        sheet,
                        (cells.isEmpty() ? 0 : 1)
                                + likely.stream()
                                        .filter(name ->
                                                Double.isNaN(Numbers.parse(name)) && ColumnNames.has(name, cells))
                                        .count());
            }
        }
        Comparator<Sheet> byColumns = Comparator.comparing(sheet -> found.getOrDefault(sheet, 0L));
        Sheet fullest = Collections.max(sheets, byColumns);
        Sheet best = sheets.stream().filter(Workbooks::isVisible).max(byColumns).orElse(fullest);
        if (found.getOrDefault(best, 0L) <= 1 && byColumns.compare(fullest, best) > 0) {
            throw new IOException("only the hidden sheet '" + fullest.getName()
                    + "' has what was asked for; unhide it, or name it as the sheet to read");
        }
        List<String> rivals = sheets.stream()
                .filter(sheet -> !sheet.equals(best) && byColumns.compare(sheet, best) >= 0)
                .map(sheet -> "'" + sheet.getName() + "'" + (isVisible(sheet) ? "" : " (hidden)"))
                .toList();
        if (!rivals.isEmpty()) {
            selection
                    .warnings()
                    .accept("the sheet '" + best.getName() + "' was read, but " + String.join(", ", rivals)
                            + " would do too; choose with sheet: NAME");
        }
        return best;
    }

    private static boolean isVisible(Sheet sheet) {
        return sheet.getVisibility() == SheetVisibility.VISIBLE;
    }

    static IOException damaged(RuntimeException failure) {
        return failure instanceof UncheckedIOException unchecked
                ? requireNonNull(unchecked.getCause())
                : new IOException(
                        "it is a damaged workbook ("
                                + Names.shorten(
                                        String.valueOf(failure.getMessage()).replaceAll("[\\w.]*Exception:? ?", ""))
                                + ")",
                        failure);
    }

    /** Empty rows are not stored, but line numbers must count them. */
    private static Iterator<List<String>> withGaps(Iterator<Row> stored, @Nullable SheetDates dates) {
        return new Iterator<>() {
            private @Nullable Row waiting;
            private int line;

            @Override
            public boolean hasNext() {
                return waiting != null || stored.hasNext();
            }

            @Override
            public List<String> next() {
                Row row = waiting != null ? waiting : stored.next();
                waiting = ++line < Math.min(MOST_ROWS, row.getRowNum()) ? row : null;
                return waiting != null ? List.of() : cells(row, dates);
            }
        };
    }

    private static List<String> cells(Row row, @Nullable SheetDates dates) {
        return IntStream.range(0, row.getCellCount())
                .mapToObj(column -> row.getOptionalCell(column)
                        .map(cell -> text(cell, dates))
                        .orElse(""))
                .toList();
    }

    private static String text(Cell cell, @Nullable SheetDates dates) {
        String value = cell.getValue() != null
                ? cell.getValue().toString()
                : String.valueOf(cell.getRawValue()).replace("null", "");
        List<String> spellings = dates == null ? List.of() : dates.spellings(cell);
        return spellings.isEmpty() ? value : value + DATE_MARK + String.join(DATE_MARK, spellings);
    }
}
