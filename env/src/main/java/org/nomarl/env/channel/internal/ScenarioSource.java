package org.nomarl.env.channel.internal;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.channel.TraceFile;
import org.nomarl.env.internal.Build;
import org.nomarl.env.internal.Documents;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Node;

/**
 * A scenario document that has not been interpreted yet, so that a study can change its fields first.
 *
 * @param name used when the document gives none
 * @param folder where its trace files are looked for
 */
public record ScenarioSource(String name, Node document, Path folder) {
    public static final List<String> EXAMPLES =
            List.of("paper", "road", "urllc", "long", "three", "platoon", "motorway", "jam");

    public static ScenarioSource example(String typed) {
        String name = Names.choose("example", typed, EXAMPLES);
        return new ScenarioSource(
                name, Documents.parse(name, Build.resource(Scenarios.class, name + ".json")), Path.of(""));
    }

    public static ScenarioSource locate(String fileOrExample, Path base) {
        Path file = base.resolve(fileOrExample);
        // A run's folder is often named after its example, so only a file hides one.
        if ((!Files.exists(file) || Files.isDirectory(file))
                && Names.find(fileOrExample, EXAMPLES).isPresent()) {
            return example(fileOrExample);
        }
        if (!Files.exists(file)) {
            throw new InvalidInputException(
                    file + ": no such file, and " + Names.unknown("example", fileOrExample, EXAMPLES));
        }
        String name = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.(json|ya?ml)$", "");
        return new ScenarioSource(name, Documents.read(file), file.resolveSibling(""));
    }

    public Scenario scenario(Consumer<String> warnings) {
        return ScenarioFormat.read(document, name, traces(new HashMap<>(), warnings));
    }

    /** Reads each column once, and leaves its values in {@code loaded} under {@link #traceKey}. */
    public ScenarioFormat.Traces traces(Map<String, double[]> loaded, Consumer<String> warnings) {
        return (file, column) -> loaded.computeIfAbsent(traceKey(file, column), key -> {
            try {
                return TraceFile.read(folder.resolve(file.replace('\\', '/')), column, warnings);
            } catch (InvalidPathException e) {
                throw new InvalidInputException("'" + Names.shorten(file) + "' is not a file name");
            }
        });
    }

    public static String traceKey(String file, String column) {
        return file + "\n" + column;
    }
}
