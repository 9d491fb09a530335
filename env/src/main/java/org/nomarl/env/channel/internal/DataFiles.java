package org.nomarl.env.channel.internal;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.tables.Selection;

/** Loads the numbers in the files that a scenario names. Each is read once, and then no longer needs its file. */
public final class DataFiles {
    private final Path folder;
    private final Map<String, double[]> loaded;
    private final Consumer<String> warnings;
    private final Set<String> warned = new HashSet<>();
    private final List<Path> files = new ArrayList<>();
    private final List<MeasuredColumn> columns = new ArrayList<>();

    /** Files are looked for in the folder, and what is read is left in {@code loaded}. */
    public DataFiles(Path folder, Map<String, double[]> loaded, Consumer<String> warnings) {
        this.folder = folder;
        this.loaded = loaded;
        this.warnings = warnings;
    }

    /** Reads the request's {@code file}, cached by the request's keys, which must determine the result. */
    public double[] read(Node request, Function<Path, double[]> reading) {
        String name = request.get("file").text();
        return request.build(() -> loaded.computeIfAbsent(
                name + "\n" + request.without("model", "level", "file").label(), unused -> {
                    try {
                        files.add(folder.resolve(name.replace('\\', '/')));
                    } catch (InvalidPathException e) {
                        throw new InvalidInputException("'" + Names.shorten(name) + "' is not a file name");
                    }
                    return reading.apply(files.get(files.size() - 1));
                }));
    }

    public double[] measured(Node law) {
        Map<String, List<String>> where = new LinkedHashMap<>();
        law.find("where")
                .ifPresent(given -> given.fields()
                        .forEach((name, values) -> where.put(
                                name,
                                values.oneOrMore().stream().map(Node::text).toList())));
        MeasuredColumn.Request request = new MeasuredColumn.Request(
                law.find("column").isEmpty() && law.find("slice").isPresent()
                        ? "1"
                        : law.get("column").text(),
                law.find("unit")
                        .map(unit -> unit.choice("unit", List.of("db", "linear")))
                        .orElse(""),
                where,
                Selection.of(law, warnings));
        return read(law, file -> {
            columns.add(MeasuredColumn.read(file, request, warnings));
            return columns.get(columns.size() - 1).valuesDb();
        });
    }

    /** Warns once, however many users share the cause. */
    public void warn(String message) {
        if (warned.add(message)) {
            warnings.accept(message);
        }
    }

    public List<Path> files() {
        return List.copyOf(files);
    }

    public List<MeasuredColumn> columns() {
        return List.copyOf(columns);
    }
}
