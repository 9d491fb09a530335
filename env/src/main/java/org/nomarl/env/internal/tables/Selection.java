package org.nomarl.env.internal.tables;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.nomarl.env.internal.documents.Node;

/**
 * Which part of a workbook or an array to read, and how to split a text.
 *
 * @param sheet a name, or a number from 1; empty to look for the columns
 * @param slice for each dimension a number from 1, or ":" for all of it; empty for the whole array
 * @param separator empty to detect it
 * @param warnings receives a warning for each ambiguity that the reader resolved itself
 */
public record Selection(String sheet, List<String> slice, Optional<Separator> separator, Consumer<String> warnings) {
    public static final Selection ANY = whole(warning -> {});

    public static Selection whole(Consumer<String> warnings) {
        return new Selection("", List.of(), Optional.empty(), warnings);
    }

    /** From the keys {@code sheet}, {@code slice} and {@code separator}. */
    public static Selection of(Node request, Consumer<String> warnings) {
        return new Selection(
                request.find("sheet").map(Node::text).orElse(""),
                request.find("slice").map(Selection::slice).orElse(List.of()),
                request.find("separator").map(Separator::of),
                warnings);
    }

    private static List<String> slice(Node given) {
        List<String> parts = given.oneOrMore().stream()
                .flatMap(part -> Arrays.stream(
                        part.text().replaceAll("[\\s()\\[\\]]", "").split(",", -1)))
                .toList();
        if (!parts.stream().allMatch(part -> part.matches(":|[1-9]\\d{0,8}")) || !parts.contains(":")) {
            throw given.error(
                    "needs a number from 1 for each dimension, or ':' for one to read along, as in \"1,2,:\"");
        }
        return parts;
    }
}
