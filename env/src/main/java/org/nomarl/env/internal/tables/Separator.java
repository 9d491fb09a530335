package org.nomarl.env.internal.tables;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.documents.Node;

/**
 * How the user says that a text file's rows are split. Rows are then taken as they stand, however many fields they have.
 *
 * @param anyBlanks whether every run of spaces and tabs is one separator
 */
public record Separator(char letter, boolean anyBlanks) {
    private static final String WHITESPACE = "whitespace";
    private static final Map<String, Character> NAMED =
            Map.of("tab", '\t', "space", ' ', "comma", ',', "semicolon", ';');
    private static final int LISTED_FIELDS = 30;

    static Separator of(Node given) {
        String text = given.text().equals("\\t") ? "tab" : given.text();
        if (Names.fold(text).equals(WHITESPACE)) {
            return new Separator(' ', true);
        }
        Character named = NAMED.get(Names.fold(text));
        if (named == null && !text.matches("[^\\w\"\\r\\n.+-]")) {
            throw given.error("must be whitespace, tab, space, comma, semicolon, or one other sign, as in \"|\"");
        }
        return new Separator(named == null ? text.charAt(0) : named, false);
    }

    /** The advice for a row that cannot be lined up with the header: the key to add, and how the row then reads. */
    static String advice(char detected, List<String> fields) {
        boolean blanks = detected == ' ' || (detected == '\t' && fields.stream().noneMatch(Separator::hasInnerSpace));
        List<String> split = blanks ? RowShape.words(fields) : fields;
        String name = blanks
                ? WHITESPACE
                : NAMED.entrySet().stream()
                        .filter(entry -> entry.getValue() == detected)
                        .map(Map.Entry::getKey)
                        .findFirst()
                        .orElse("\"" + detected + "\"");
        return ". To take each row as it stands, add the line 'separator: " + name
                + "' beside 'file', and give each column by its number. This row then reads "
                + IntStream.range(0, Math.min(LISTED_FIELDS, split.size()))
                        .mapToObj(at -> (at + 1) + ": '" + Names.shorten(Names.strip(split.get(at))) + "'")
                        .collect(Collectors.joining(", "));
    }

    private static boolean hasInnerSpace(String field) {
        return Names.strip(field).contains(" ");
    }

    /** The text with its tabs as spaces, if both separate. */
    BufferedReader appliedTo(BufferedReader text) {
        return !anyBlanks
                ? text
                : new BufferedReader(new FilterReader(text) {
                    @Override
                    public int read(char[] into, int offset, int length) throws IOException {
                        int count = in.read(into, offset, length);
                        for (int at = offset; at < offset + count; at++) {
                            into[at] = into[at] == '\t' ? ' ' : into[at];
                        }
                        return count;
                    }
                });
    }
}
