package org.nomarl.agents.internal.learner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.nomarl.env.Checks;
import org.nomarl.env.internal.documents.Node;

/** Reads settings one by one and remembers them, so that each name, default and help line is written once. */
public final class SettingsReader {
    /** The released name of the setting, which stored runs hold. Users may also write the alias. */
    public static final String MODEL_FREE = "blackBox";

    public static final String MODEL_FREE_ALIAS = "modelFree";

    /** A setting with its current value. */
    public record Value(String name, Object value, String help, boolean isDefault) {}

    private final Node given;
    private final Map<String, String> idle = new LinkedHashMap<>();
    private final List<Value> read = new ArrayList<>();
    private final boolean textbook;
    private boolean modelFree;

    public SettingsReader(Node given) {
        this.given = given;
        textbook = flag("textbook", false, "switch off every technique that is not set by name");
    }

    /** Replaces the alias by {@link #MODEL_FREE}. If both are given, the run is model-free if either says so. */
    public static Node withoutAlias(Node given) {
        return given.find(MODEL_FREE_ALIAS)
                .map(alias -> given.without(MODEL_FREE_ALIAS)
                        .with(
                                MODEL_FREE,
                                alias.flag() ? alias : given.find(MODEL_FREE).orElse(alias)))
                .orElse(given);
    }

    /** Makes the run model-free or model-based, whatever the given settings say. */
    public void setModelFree(boolean asModelFree) {
        modelFree = asModelFree;
        read.add(new Value(
                MODEL_FREE,
                modelFree,
                "model-free: learn from rewards and costs alone, with no counted model; also written modelFree",
                true));
    }

    public boolean isModelFree() {
        return modelFree;
    }

    public boolean isTextbook() {
        return textbook;
    }

    /** Reads a flag that is on by default, except in the textbook algorithm. */
    public boolean technique(String name, String help) {
        return flag(name, !textbook, help);
    }

    public boolean flag(String name, boolean fallback, String help) {
        return read(name, fallback, help, Node::flag);
    }

    public double number(String name, double fallback, double lowest, double highest, String help) {
        return read(name, fallback, help, node -> within(node, node.number(), name, lowest, highest));
    }

    public long whole(String name, long fallback, long lowest, long highest, String help) {
        return read(name, fallback, help, node -> {
            within(node, (double) node.wholeNumber(), name, (double) lowest, (double) highest);
            return node.wholeNumber();
        });
    }

    public int integer(String name, int fallback, int lowest, int highest, String help) {
        return (int) whole(name, fallback, lowest, highest, help);
    }

    public String choice(String name, List<String> known, String help) {
        return read(name, known.get(0), help, node -> node.choice(name, known));
    }

    /** A list, or numbers separated by commas; empty by default. */
    public double[] numbers(String name, String help) {
        List<Double> numbers = read(
                name,
                List.of(),
                help,
                node -> node.isList()
                        ? Arrays.stream(node.numbers()).boxed().toList()
                        : Arrays.stream(node.text().replaceAll("[\\[\\]]", "").split(",", -1))
                                .filter(part -> !part.isBlank())
                                .map(part ->
                                        node.build(() -> Node.of(name, part).number()))
                                .toList());
        return numbers.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static double within(Node node, double value, String name, double lowest, double highest) {
        return node.build(() -> {
            Checks.range(name, value, lowest, highest);
            return value;
        });
    }

    private <T> T read(String name, T fallback, String help, Function<Node, T> parser) {
        T value = given.find(name).map(parser).orElse(fallback);
        if (read.stream().noneMatch(earlier -> earlier.name().equals(name))) {
            read.add(new Value(name, value, help, value.equals(fallback)));
        }
        return value;
    }

    public List<Value> settings() {
        return List.copyOf(read);
    }

    public boolean isGiven(String name) {
        return given.find(name).isPresent();
    }

    /** Notes that these settings can have no effect, and why. */
    public void idleIf(boolean holds, String reason, String... names) {
        for (String name : holds ? names : new String[0]) {
            idle.putIfAbsent(name, reason);
        }
    }

    /** The reason for each setting that can have no effect. */
    public Map<String, String> idle() {
        return Map.copyOf(idle);
    }
}
