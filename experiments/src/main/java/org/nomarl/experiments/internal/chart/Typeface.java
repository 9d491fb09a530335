package org.nomarl.experiments.internal.chart;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;

/** Liberation Sans, which PDFBox bundles under the Open Font Licence. It has the widths of Arial and Helvetica. */
final class Typeface {
    private static final TrueTypeFont METRICS = load();

    private Typeface() {}

    static InputStream open() {
        return requireNonNull(
                PDDocument.class.getResourceAsStream("/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf"));
    }

    private static TrueTypeFont load() {
        try (InputStream font = open()) {
            return new TTFParser().parse(new RandomAccessReadBuffer(font));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static synchronized int glyph(int letter) {
        try {
            return METRICS.getUnicodeCmapLookup().getGlyphId(letter);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The text's width in points. A character that the font lacks counts as one em. */
    static synchronized double width(String text) {
        try {
            double units = 0;
            for (int letter : text.codePoints().toArray()) {
                units += glyph(letter) == 0 ? METRICS.getUnitsPerEm() : METRICS.getAdvanceWidth(glyph(letter));
            }
            return units * Drawing.FONT_SIZE / METRICS.getUnitsPerEm();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The text with a question mark for each letter that the font lacks. */
    static String printable(String text) {
        return text.codePoints()
                .map(letter -> glyph(letter) == 0 ? '?' : letter)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    /** The text on one line, with its middle left out if it is too wide. */
    static String fitted(String text, double room) {
        int[] letters = text.replaceAll("\\p{Cntrl}", " ").codePoints().toArray();
        String fitted = new String(letters, 0, letters.length);
        for (int kept = Math.min(letters.length - 1, 200); kept > 0 && width(fitted) > room; kept--) {
            fitted = new String(letters, 0, (kept + 1) / 2) + "…"
                    + new String(letters, letters.length - kept / 2, kept / 2);
        }
        return fitted;
    }

    /** The text broken at spaces. */
    static List<String> lines(String text, double room) {
        List<String> lines = new ArrayList<>();
        for (String word : text.split(" ", -1)) {
            if (!lines.isEmpty() && width(lines.get(lines.size() - 1) + " " + word) <= room) {
                lines.set(lines.size() - 1, lines.get(lines.size() - 1) + " " + word);
            } else {
                lines.add(fitted(word, room));
            }
        }
        return lines;
    }
}
