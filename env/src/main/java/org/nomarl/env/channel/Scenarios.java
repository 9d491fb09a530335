package org.nomarl.env.channel;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.internal.ScenarioFormat;
import org.nomarl.env.channel.internal.ScenarioSource;

/** Loads scenarios from JSON or YAML files, or by the name of a bundled example. */
public final class Scenarios {
    private Scenarios() {}

    public static List<String> examples() {
        return ScenarioSource.EXAMPLES;
    }

    /** A bundled example, whatever files the working folder holds. */
    public static Scenario example(String name) {
        return ScenarioSource.example(name).scenario(warning -> {});
    }

    /** Loads the file if there is one, and otherwise the example of that name. */
    public static Scenario load(String fileOrExample, Consumer<String> warnings) {
        return ScenarioSource.locate(fileOrExample, Path.of("")).scenario(warnings);
    }

    /** Only the public rules and what is shown, for work from logs: gains, noise and fading may be absent. */
    public static Problem loadProblem(String fileOrExample) {
        return ScenarioFormat.readProblem(
                ScenarioSource.locate(fileOrExample, Path.of("")).document());
    }
}
