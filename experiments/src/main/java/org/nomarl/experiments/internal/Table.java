package org.nomarl.experiments.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.internal.tables.CsvOutput;

/** Rows under a header, for a terminal, a page or a CSV file. */
public record Table(List<String> header, List<List<?>> rows) {

    public Table(String... header) {
        this(List.of(header), new ArrayList<>());
    }

    public void add(Object... cells) {
        rows.add(List.of(cells));
    }

    public void writeCsv(Path file) {
        CsvOutput.write(file, header, output -> rows.forEach(output::row));
    }

    /** The table as text, with its columns aligned by spaces. */
    public String text() {
        List<List<String>> lines = Stream.concat(Stream.of(header), rows.stream())
                .map(row -> row.stream()
                        .map(cell -> cell.toString().replaceAll("\\p{Cntrl}", " "))
                        .toList())
                .toList();
        int[] widths = IntStream.range(0, header.size())
                .map(column -> lines.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElseThrow())
                .toArray();
        return lines.stream()
                .map(line -> IntStream.range(0, widths.length)
                        .mapToObj(column -> line.get(column)
                                + " ".repeat(widths[column] - line.get(column).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .collect(Collectors.joining("\n"));
    }
}
