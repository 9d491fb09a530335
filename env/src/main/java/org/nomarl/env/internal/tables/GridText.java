package org.nomarl.env.internal.tables;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;

/** Rows of cells as tab-separated text, so that workbooks and arrays are read by the same rules as text. */
final class GridText extends Reader {
    private final Iterator<List<String>> rows;
    private StringReader line = new StringReader("");

    GridText(Iterator<List<String>> rows) {
        this.rows = rows;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int count = line.read(into, offset, length);
        try {
            if (count < 0 && rows.hasNext()) {
                line = new StringReader(rows.next().stream()
                        .map(cell -> cell.replace('\t', ' ')
                                .replace('\n', ' ')
                                .replace('\r', ' ')
                                .replace('"', '\''))
                        .collect(Collectors.joining("\t", "", "\n")));
                count = line.read(into, offset, length);
            }
        } catch (RuntimeException e) {
            throw Workbooks.damaged(e);
        }
        return count;
    }

    @Override
    public void close() {}
}
