package org.nomarl.env.internal.tables;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Collects the fields of each row for FastCSV. A log of many users has billions of fields, nearly all a single digit.
 * Sharing their strings reads it several times faster than FastCSV's own handler, which allocates each one.
 */
final class FieldCollector extends AbstractBaseCsvCallbackHandler<FieldCollector.Row> {
    /** The line counts from 1. */
    record Row(long line, List<String> fields) {}

    private static final String[] ONE_LETTER =
            IntStream.range(0, 128).mapToObj(Character::toString).toArray(String[]::new);

    private final int longestRow;
    private String[] fields = new String[1];
    private int length;

    FieldCollector(int longestRow) {
        this.longestRow = longestRow;
    }

    @Override
    protected void handleBegin(long line) {
        length = 0;
    }

    @Override
    protected void handleField(int index, char[] text, int offset, int count, boolean quoted) {
        length += count + 1;
        if (length > longestRow) {
            throw new CsvParseException("the row is too long");
        }
        if (index == fields.length) {
            fields = Arrays.copyOf(fields, 2 * index);
        }
        fields[index] = count == 1 && text[offset] < ONE_LETTER.length
                ? ONE_LETTER[text[offset]]
                : new String(text, offset, count);
    }

    @Override
    protected Row buildRecord() {
        return new Row(getStartingLineNumber(), Arrays.asList(Arrays.copyOf(fields, getFieldCount())));
    }
}
