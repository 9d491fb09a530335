package org.nomarl.env.internal.tables;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.files.FileFormat;
import org.nomarl.env.internal.files.InputFile;

/** Reads one sheet of an Excel workbook. */
final class Workbooks {
    /** The library holds all but the sheets in memory. */
    private static final long MOST_HELD_BYTES =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 8);

    private static final int MOST_ROWS = 1 << 20;
    private static final int SEARCHED_ROWS = 60;

    private Workbooks() {}

    /** The first of the sheets that name the most of the likely columns. */
    static Iterator<List<String>> rows(InputFile input, List<String> likely) throws IOException {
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
            ReadableWorkbook workbook = new ReadableWorkbook(new File(zip.getName()));
            input.own(workbook);
            Sheet best = workbook.getFirstSheet();
            long most = 0;
            for (Sheet sheet : workbook.getSheets().toList()) {
                try (Stream<Row> rows = sheet.openStream()) {
                    List<String> cells = rows.limit(SEARCHED_ROWS)
                            .flatMap(row -> cells(row).stream())
                            .toList();
                    long found = (cells.isEmpty() ? 0 : 1)
                            + likely.stream()
                                    .filter(name -> Names.find(name, cells).isPresent())
                                    .count();
                    best = found > most ? sheet : best;
                    most = Math.max(most, found);
                }
            }
            return withGaps(best.openStream().iterator());
        } catch (RuntimeException e) {
            throw damaged(e);
        }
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
    private static Iterator<List<String>> withGaps(Iterator<Row> stored) {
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
                return waiting != null ? List.of() : cells(row);
            }
        };
    }

    private static List<String> cells(Row row) {
        return IntStream.range(0, row.getCellCount())
                .mapToObj(column -> row.getOptionalCell(column)
                        .map(cell -> cell.getValue() != null
                                ? cell.getValue().toString()
                                : String.valueOf(cell.getRawValue()).replace("null", ""))
                        .orElse(""))
                .toList();
    }
}
