package org.nomarl.env.internal;

import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Matches names as people type them. */
public final class Names {
    private Names() {}

    /** The form in which names are compared: lower case, without spaces, hyphens and underscores. */
    public static String fold(String name) {
        StringBuilder folded = new StringBuilder();
        for (int at = 0; at < name.length(); at++) {
            char letter = name.charAt(at);
            if (!isSpace(letter) && letter != '_' && letter != '-') {
                folded.append(Character.toLowerCase(letter));
            }
        }
        return folded.toString();
    }

    /** Also strips the no-break and zero-width spaces that pasted text carries. */
    public static String strip(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isSpace(char letter) {
        return letter <= ' '
                || (letter > '~' && (Character.isSpaceChar(letter) || letter == 0xFEFF || letter == 0x200B));
    }

    public static Optional<String> find(String typed, Collection<String> known) {
        String folded = fold(typed);
        return known.stream().filter(name -> fold(name).equals(folded)).findFirst();
    }

    public static String unknown(String what, String typed, Collection<String> known) {
        String folded = fold(shorten(typed));
        ToIntFunction<String> distance =
                name -> LevenshteinDistance.getDefaultInstance().apply(folded, fold(name));
        String suggestion = known.stream()
                .filter(name -> distance.applyAsInt(name) <= Math.max(2, folded.length() / 3)
                        || (folded.length() > 2 && fold(name).contains(folded)))
                .min(Comparator.comparingInt(distance))
                .map(name -> "did you mean '" + name + "'? ")
                .orElse("");
        return "unknown " + what + " '" + shorten(typed) + "'; " + suggestion + "(known: " + String.join(", ", known)
                + ")";
    }

    /** Whether the file's name has this lower-case ending, ignoring the name's case. */
    public static boolean hasEnding(Path file, String ending) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(ending);
    }

    /** Text from a file, made fit to quote on one line of a terminal. */
    public static String shorten(String text) {
        return (text.length() > 60 ? text.substring(0, 60) + "…" : text).replaceAll("\\p{Cntrl}", " ");
    }
}
