package org.nomarl.env.internal.documents;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;

/** A value in a JSON or YAML document with its source location, so that every refusal can name the place. */
public final class Node {
    /** A file, a line (0 when there is none) and a path of keys. */
    record Place(String source, int line, String path) {
        Place child(String key, int childLine) {
            return new Place(source, childLine, path.isEmpty() ? Names.shorten(key) : path + "." + Names.shorten(key));
        }

        Place item(int index, int itemLine) {
            return new Place(source, itemLine, path + "[" + (index + 1) + "]");
        }

        String text() {
            return source + (line > 0 ? ", line " + line : "") + (path.isEmpty() ? "" : ", " + path);
        }

        InvalidInputException error(String cause) {
            return new InvalidInputException(text() + ": " + cause);
        }
    }

    private final Place place;
    private final @Nullable String scalar;
    private final @Nullable List<Node> items;
    private final @Nullable Map<String, Node> fields;

    private Node(Place place, @Nullable String scalar, @Nullable List<Node> items, @Nullable Map<String, Node> fields) {
        this.place = place;
        this.scalar = scalar;
        this.items = items;
        this.fields = fields;
    }

    static Node scalar(Place place, @Nullable String text) {
        return new Node(place, text, null, null);
    }

    static Node list(Place place, List<Node> items) {
        return new Node(place, null, items, null);
    }

    static Node object(Place place, Map<String, Node> fields) {
        return new Node(place, null, null, fields);
    }

    /** A value that came from a flag or from code. */
    public static Node of(String source, String text) {
        return scalar(new Place(source, 0, ""), text);
    }

    public static Node empty(String source) {
        return object(new Place(source, 0, ""), Map.of());
    }

    /** The file, line and keys that a refusal would name. */
    public String place() {
        return place.text();
    }

    public InvalidInputException error(String cause) {
        return place.error(cause);
    }

    /** Runs a validating constructor, and places its refusal at the field it names or else at this node. */
    public <T> T build(Supplier<T> constructor) {
        try {
            return constructor.get();
        } catch (InvalidInputException e) {
            Node at = isObject() ? e.field().flatMap(this::find).orElse(this) : this;
            throw new Place(at.place.source(), at.place.line(), place.path()).error(String.valueOf(e.getMessage()));
        }
    }

    public boolean isObject() {
        return fields != null;
    }

    public boolean isList() {
        return items != null;
    }

    /** Whether the value is {@code none}, which switches a setting off. */
    public boolean isNone() {
        return !isObject() && !isList() && Names.fold(text()).equals("none");
    }

    public Map<String, Node> fields() {
        if (fields == null) {
            throw error("expected keys and values, but found " + summary());
        }
        return Collections.unmodifiableMap(fields);
    }

    public List<Node> items() {
        if (items == null) {
            throw error("expected a list such as [1, 2], but found " + summary());
        }
        return Collections.unmodifiableList(items);
    }

    /** The items of a list that may not be empty, or a lone value as a list of one. */
    public List<Node> oneOrMore() {
        if (items != null && items.isEmpty()) {
            throw error("the list is empty; give at least one entry");
        }
        return isList() ? items() : List.of(this);
    }

    /** Refuses any other key, suggesting the nearest. */
    public Node allowing(Collection<String> keys) {
        fields().forEach((key, value) -> {
            if (Names.find(key, keys).isEmpty()) {
                throw new Place(value.place.source(), value.place.line(), place.path())
                        .error(Names.unknown("key", key, keys));
            }
        });
        return this;
    }

    public Node allowing(String... keys) {
        return allowing(List.of(keys));
    }

    public Optional<Node> find(String key) {
        return Names.find(key, fields().keySet()).map(fields()::get);
    }

    public Node get(String key) {
        return find(key).orElseThrow(() -> error("'" + key + "' is missing"));
    }

    public String text() {
        if (scalar == null) {
            throw error("expected a single value, but found " + summary());
        }
        return Names.strip(scalar);
    }

    /** The text under an optional key that only labels something, and so may be left blank. */
    public Optional<String> label(String key) {
        return find(key)
                .filter(value -> value.scalar != null || value.isList() || value.isObject())
                .map(Node::text)
                .filter(text -> !text.isEmpty());
    }

    public String choice(String what, Collection<String> known) {
        String typed = text();
        return Names.find(typed, known).orElseThrow(() -> error(Names.unknown(what, typed, known)));
    }

    public double number() {
        String text = text();
        if (text.contains(",") && text.matches("[+-]?[1-9]\\d{0,2}(,\\d{3})+")) {
            throw error("the comma in " + summary()
                    + " is ambiguous; write the number without it, or with a decimal point");
        }
        double value = Numbers.parse(text.replace("_", ""));
        if (!Double.isNaN(value)) {
            return value;
        }
        if (text.endsWith("%")) {
            throw error(summary() + " is a percentage; write it as a fraction (0.05 for 5%)");
        }
        throw error("expected a finite number, but found " + summary()
                + (Names.fold(text).matches(".*\\ddbm?")
                        ? "; leave out the unit, and give a gain in dB as gainDb"
                        : ""));
    }

    /** The number, or NaN for null, which {@link Json} writes for a number that is not finite. */
    public double numberOrNaN() {
        return scalar == null && !isList() && !isObject() ? Double.NaN : number();
    }

    public long wholeNumber() {
        double value = number();
        if (text().matches("-?\\d{16,19}")
                && new BigDecimal(text()).toBigInteger().bitLength() < Long.SIZE) {
            return Long.parseLong(text());
        }
        if (value != Math.rint(value)) {
            throw error("expected a whole number, but found " + summary());
        }
        if (Math.abs(value) > 1e15) {
            throw error(summary() + " is too large");
        }
        return (long) value;
    }

    public int integer() {
        return integer(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    public int integer(int lowest, int highest) {
        long value = wholeNumber();
        if (value < lowest || value > highest) {
            throw error("must be between " + lowest + " and " + highest + ", but is " + value);
        }
        return (int) value;
    }

    public double[] numbers() {
        return items().stream().mapToDouble(Node::number).toArray();
    }

    public boolean flag() {
        return switch (Names.fold(text())) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw error("expected true or false, but found " + summary());
        };
    }

    /** Refuses a document of another kind, or of a version newer than this release reads. */
    public void checkFormat(String format, int newestVersion) {
        if (!find("format").map(Node::text).orElse("").equals(format)) {
            throw error("this is not a " + format + " file");
        }
        get("version").checkVersion(newestVersion);
    }

    public void checkVersion(int newestVersion) {
        if (integer(1, Integer.MAX_VALUE) > newestVersion) {
            throw error("format version " + text() + " is newer than this release reads (" + newestVersion
                    + "); upgrade noma");
        }
    }

    public Node with(String key, Node value) {
        Map<String, Node> changed = new LinkedHashMap<>(fields());
        changed.put(Names.find(key, changed.keySet()).orElse(key), value);
        return object(place, changed);
    }

    /** A copy with all of the other object's keys set. */
    public Node withAll(Node other) {
        Node merged = this;
        for (Map.Entry<String, Node> field : other.fields().entrySet()) {
            merged = merged.with(field.getKey(), field.getValue());
        }
        return merged;
    }

    public Node without(String... keys) {
        Map<String, Node> changed = new LinkedHashMap<>(fields());
        changed.keySet().removeIf(key -> Names.find(key, List.of(keys)).isPresent());
        return object(place, changed);
    }

    public Node withItems(List<Node> replacement) {
        return list(place, List.copyOf(replacement));
    }

    /** Maps, lists and strings, for writing the node out again. */
    public Object plain() {
        if (fields != null) {
            return plainFields();
        }
        if (items != null) {
            return items.stream().map(Node::plain).toList();
        }
        String text = scalar == null ? "" : scalar;
        if (text.matches("-?(0|[1-9]\\d{0,18})(\\.\\d{1,20})?([eE]-?\\d{1,3})?")) {
            return new BigDecimal(text);
        }
        return text.equals("true") || text.equals("false") ? (Object) Boolean.valueOf(text) : text;
    }

    public Map<String, Object> plainFields() {
        Map<String, Object> plain = new LinkedHashMap<>();
        fields().forEach((key, value) -> plain.put(key, value.plain()));
        return plain;
    }

    /** The value on one line, with each number spelt in one way. */
    public String label() {
        if (fields != null) {
            return fields.entrySet().stream()
                    .map(field -> field.getKey() + " " + field.getValue().label())
                    .collect(Collectors.joining(", "));
        }
        if (items != null) {
            return items.stream().map(Node::label).collect(Collectors.joining(", ", "[", "]"));
        }
        String text = Names.strip(scalar == null ? "" : scalar);
        double number = Numbers.parse(text);
        return Double.isNaN(number) || text.contains(",") ? text : Numbers.exact(number);
    }

    private String summary() {
        if (scalar != null) {
            return "'" + Names.shorten(scalar) + "'";
        }
        return isObject() ? "keys and values" : isList() ? "a list" : "no value";
    }
}
