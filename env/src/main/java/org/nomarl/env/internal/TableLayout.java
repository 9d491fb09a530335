package org.nomarl.env.internal;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a table's header stands and what separates its fields.
 *
 * @param headerLine the number of lines above the header
 * @param aligned whether runs of spaces count as one separator
 * @param padded whether spaces stand between a separator and a quote, which takes a slower parser
 */
record TableLayout(int headerLine, char separator, boolean aligned, boolean padded, List<String> columns) {
    private static final String SEPARATORS = ";\t,| ";

    /** Takes the line that names the most wanted columns, under the separator that finds them. */
    static TableLayout detect(List<String> lines, List<String> wanted) {
        TableLayout best = new TableLayout(0, ',', false, false, List.of());
        double bestScore = 0;
        for (int line = 0; line < lines.size(); line++) {
            for (int at = 0; at < SEPARATORS.length(); at++) {
                char separator = SEPARATORS.charAt(at);
                TableLayout layout = of(lines, line, separator);
                long found = wanted.stream()
                        .filter(name -> Names.find(name, layout.columns).isPresent())
                        .count();
                double score = found + layout.plausibility(lines);
                if (score > bestScore) {
                    best = layout;
                    bestScore = score;
                }
            }
        }
        return best;
    }

    private static TableLayout of(List<String> lines, int line, char separator) {
        String text = lines.get(line).replaceFirst("^[#%]\\s*", "");
        boolean aligned = separator == ' ' && (text.strip().contains("  ") || text.startsWith(" "));
        boolean padded = separator > ' ' && lines.stream().anyMatch(row -> row.contains(separator + " \""));
        return new TableLayout(line, separator, aligned, padded, split(text, builder(separator, padded), aligned));
    }

    /** Below 1, so it only breaks ties: a header has several names, and a row of data under it that is as wide. */
    private double plausibility(List<String> lines) {
        long names = columns.stream()
                .filter(name -> !name.isEmpty() && Double.isNaN(Numbers.parse(name)))
                .count();
        if (names == 0) {
            return 0;
        }
        List<String> below = lines.stream()
                .skip(headerLine + 1L)
                .filter(line -> !line.isBlank())
                .findFirst()
                .map(line -> split(line, builder(separator, padded), aligned))
                .orElse(List.of());
        boolean dataBelow = below.stream().anyMatch(cell -> !Double.isNaN(Numbers.parse(cell)));
        return 0.1 + (dataBelow ? 0.2 : 0) + (below.size() == columns.size() ? 0.2 : 0) + 0.3 * names / (names + 1.0);
    }

    private static List<String> split(String line, CsvReader.CsvReaderBuilder format, boolean aligned) {
        try (CsvReader<CsvRecord> reader = format.build(handler(), new StringReader(line))) {
            List<String> cells = new ArrayList<>(
                    reader.stream().findFirst().map(CsvRecord::getFields).orElse(List.of()));
            cells.replaceAll(Names::strip);
            cells.removeIf(cell -> aligned && cell.isEmpty());
            while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                cells.remove(cells.size() - 1);
            }
            return cells;
        } catch (IOException | CsvParseException e) {
            return List.of();
        }
    }

    CsvReader<CsvRecord> open(Reader text) {
        return builder(separator, padded).build(handler(), text);
    }

    private static CsvRecordHandler handler() {
        return CsvRecordHandler.of(
                handler -> handler.maxFieldSize(Limits.ROW_CHARACTERS).maxRecordSize(Limits.ROW_CHARACTERS));
    }

    private static CsvReader.CsvReaderBuilder builder(char separator, boolean padded) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .trimWhitespacesAroundQuotes(padded)
                .allowExtraCharsAfterClosingQuote(!padded)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .maxBufferSize(2 * Limits.ROW_CHARACTERS);
    }
}
