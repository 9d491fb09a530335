package org.nomarl.env.channel;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.function.Consumer;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.internal.DataFiles;
import org.nomarl.env.channel.internal.ScenarioSource;
import org.nomarl.env.internal.documents.Node;

/** Loads scenarios from JSON or YAML files, or by the name of a bundled example. */
public final class Scenarios {
    private Scenarios() {}

    public static List<String> examples() {
        return ScenarioSource.EXAMPLES;
    }

    /** A bundled example, whatever files the working folder holds. */
    public static Scenario example(String name) {
        return read(ScenarioSource.example(name), warning -> {});
    }

    /** Loads the file if there is one, and otherwise the example of that name. */
    public static Scenario load(String fileOrExample, Consumer<String> warnings) {
        return read(ScenarioSource.locate(fileOrExample, Path.of("")), warnings);
    }

    /** Loads only the problem and its features, for offline learning: gains, noise and fading may be absent. */
    public static Problem loadProblem(String fileOrExample) {
        return ScenarioFormat.readProblem(
                ScenarioSource.locate(fileOrExample, Path.of("")).document());
    }

    /** Reads a document that noma's own modules may have changed. Not API, as its types are internal. */
    public static Scenario read(Node document, String defaultName, DataFiles files) {
        return ScenarioFormat.read(document, defaultName, files);
    }

    /** Reads a document unchanged. Not API, as its type is internal. */
    public static Scenario read(ScenarioSource source, Consumer<String> warnings) {
        return read(source.document(), source.name(), new DataFiles(source.folder(), new HashMap<>(), warnings));
    }
}
