package org.nomarl.env.internal.tables;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * Where a table's rows begin and what separates their fields.
 *
 * @param linesAbove the lines before the rows, the header included
 * @param aligned whether runs of spaces count as one separator
 * @param padded whether spaces stand between a separator and a quote, which takes a slower parser
 * @param headerText the line that names the columns or, without a header, the first row
 */
record TableLayout(
        int linesAbove,
        boolean hasHeader,
        char separator,
        boolean aligned,
        boolean padded,
        String headerText,
        List<String> columns) {
    static final String SEPARATORS = ";\t,| ";

    /** Takes the line that names the most wanted columns, under the separator that finds them. */
    static TableLayout detect(List<String> lines, List<String> wanted, String separators) {
        TableLayout best = new TableLayout(0, true, ',', false, false, "", List.of());
        double bestScore = 0;
        for (TableLayout layout : candidates(lines, separators).toList()) {
            double score = wanted.stream()
                            .filter(name -> ColumnNames.has(name, layout.columns))
                            .count()
                    + layout.plausibility(lines);
            if (score > bestScore) {
                best = layout;
                bestScore = score;
            }
        }
        return best;
    }

    /** For a column that is given by its number, from 1: the rows begin with the first that has a number there. */
    static TableLayout numbered(List<String> lines, int column, List<String> wanted, String separators) {
        Optional<TableLayout> first = candidates(lines, separators)
                .filter(layout -> layout.columns.size() >= column
                        && !Double.isNaN(Numbers.parse(layout.columns.get(column - 1)))
                        && !lines.get(layout.linesAbove - 1).matches("\\s*[#%].*"))
                .filter(layout -> layout.columns.size() > 1
                        || layout.separator == ' '
                        || !layout.headerText.contains(",")
                        || separators.length() == 1)
                .filter(layout ->
                        layout.columns.size() > 1 || layout.separator == separators.charAt(separators.length() - 1))
                .findFirst();
        if (first.isEmpty()) {
            return detect(lines, wanted, separators);
        }
        TableLayout row = first.get();
        double start = Numbers.parse(row.columns.get(0));
        boolean countsColumns = row.columns.size() > 2
                && start <= 1
                && IntStream.range(0, row.columns.size())
                        .allMatch(at -> row.columns.get(at).equals(Numbers.exact(start + at)));
        if (countsColumns
                || (row.plausibility(lines) > 0
                        && wanted.stream()
                                .anyMatch(name ->
                                        Double.isNaN(Numbers.parse(name)) && ColumnNames.has(name, row.columns)))) {
            return row;
        }
        TableLayout above = detect(lines.subList(0, row.linesAbove - 1), wanted, String.valueOf(row.separator));
        return above.columns.size() >= column
                ? of(lines, above.linesAbove - 1, row.separator)
                : new TableLayout(
                        row.linesAbove - 1,
                        false,
                        row.separator,
                        row.aligned,
                        row.padded,
                        row.headerText,
                        IntStream.rangeClosed(1, row.columns.size())
                                .mapToObj(Integer::toString)
                                .toList());
    }

    private static Stream<TableLayout> candidates(List<String> lines, String separators) {
        return IntStream.range(0, lines.size())
                .boxed()
                .flatMap(line -> separators.chars().mapToObj(separator -> of(lines, line, (char) separator)));
    }

    private static TableLayout of(List<String> lines, int line, char separator) {
        String text = lines.get(line).replaceFirst("^[#%] *", "");
        boolean aligned = separator == ' ' && (text.strip().contains("  ") || text.startsWith(" "));
        boolean padded = separator > ' ' && lines.stream().anyMatch(row -> row.contains(separator + " \""));
        TableLayout bare = new TableLayout(line + 1, true, separator, aligned, padded, "", List.of());
        return new TableLayout(
                line + 1,
                true,
                separator,
                aligned,
                padded,
                " ".repeat(lines.get(line).length() - text.length()) + text,
                bare.names(text));
    }

    /** The same header under a separator that the user has stated. */
    TableLayout splitAt(Separator stated) {
        TableLayout bare = new TableLayout(
                linesAbove, hasHeader, stated.letter(), stated.anyBlanks(), padded, headerText, columns);
        return !hasHeader
                ? bare
                : new TableLayout(
                        linesAbove,
                        true,
                        stated.letter(),
                        stated.anyBlanks(),
                        padded,
                        headerText,
                        bare.names(headerText));
    }

    /** One line's cells under this separator. */
    static List<String> names(String line, char separator) {
        return of(List.of(line), 0, separator).columns;
    }

    /** A tie-breaking score below 1: a header has several names, above an equally wide row of data. */
    private double plausibility(List<String> lines) {
        long names = columns.stream()
                .filter(name -> !name.isEmpty() && Double.isNaN(Numbers.parse(name)))
                .count();
        if (names == 0) {
            return 0;
        }
        List<String> below = lines.stream()
                .skip(linesAbove)
                .filter(line -> !line.isBlank())
                .findFirst()
                .map(this::names)
                .orElse(List.of());
        boolean dataBelow = below.stream().anyMatch(cell -> !Double.isNaN(Numbers.parse(cell)));
        return 0.1 + (dataBelow ? 0.2 : 0) + (below.size() == columns.size() ? 0.2 : 0) + 0.3 * names / (names + 1.0);
    }

    private List<String> names(String line) {
        List<String> cells = new ArrayList<>(fields(line));
        cells.replaceAll(Names::strip);
        cells.removeIf(cell -> aligned && cell.isEmpty());
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** One line's fields as they stand. */
    List<String> fields(String line) {
        try (CsvReader<FieldCollector.Row> reader = open(new StringReader(line), SizeLimits.ROW_CHARACTERS)) {
            return reader.stream().findFirst().map(FieldCollector.Row::fields).orElse(List.of());
        } catch (IOException | CsvParseException e) {
            return List.of();
        }
    }

    CsvReader<FieldCollector.Row> open(Reader text, int longestRow) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .trimWhitespacesAroundQuotes(padded)
                .allowExtraCharsAfterClosingQuote(!padded)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .maxBufferSize(2 * longestRow)
                .build(new FieldCollector(longestRow), text);
    }
}
