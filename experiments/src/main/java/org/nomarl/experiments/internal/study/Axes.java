package org.nomarl.experiments.internal.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.nomarl.env.internal.documents.Node;

/** Named lists of values, and every way to pick one from each. */
record Axes(Map<String, List<Node>> values) {

    static Axes read(Node object) {
        Map<String, List<Node>> values = new LinkedHashMap<>();
        object.fields().forEach((name, list) -> values.put(name, list.oneOrMore()));
        return new Axes(values);
    }

    Axes only(Predicate<String> wanted) {
        Map<String, List<Node>> kept = new LinkedHashMap<>(values);
        kept.keySet().removeIf(wanted.negate());
        return new Axes(kept);
    }

    List<String> varying() {
        return values.entrySet().stream()
                .filter(axis -> axis.getValue().size() > 1)
                .map(Map.Entry::getKey)
                .toList();
    }

    double size() {
        return values.values().stream().mapToDouble(List::size).reduce(1, (product, size) -> product * size);
    }

    /** Each combination as keys and values; the last axis changes fastest. */
    List<Node> combinations() {
        List<Node> combinations = List.of(Node.empty("study"));
        for (Map.Entry<String, List<Node>> axis : values.entrySet()) {
            combinations = combinations.stream()
                    .flatMap(chosen -> axis.getValue().stream().map(value -> chosen.with(axis.getKey(), value)))
                    .toList();
        }
        return combinations;
    }
}
