package org.nomarl.env.channel.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Build;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Node;

/**
 * A scenario document that has not been interpreted yet, so that a study can change its fields first.
 *
 * @param name used when the document gives none
 * @param folder where its trace files are looked for
 */
public record ScenarioSource(String name, Node document, Path folder) {
    public static final List<String> EXAMPLES = List.of(
            "paper",
            "road",
            "urllc",
            "long",
            "three",
            "platoon",
            "motorway",
            "jam",
            "cqi",
            "bursts",
            "feedback",
            "spots",
            "drive",
            "highway",
            "uplink",
            "lanes",
            "rush",
            "city",
            "crossing",
            "alerts",
            "updates",
            "flows",
            "junction");

    public static ScenarioSource example(String typed) {
        String name = Checks.oneOf("example", typed, EXAMPLES);
        return new ScenarioSource(name, Documents.parse(name, exampleText(name)), Path.of(""));
    }

    /** An example's file, as it is bundled. */
    public static String exampleText(String typed) {
        return Build.resource(
                ScenarioSource.class, "/org/nomarl/env/channel/" + Checks.oneOf("example", typed, EXAMPLES) + ".json");
    }

    public static ScenarioSource locate(String fileOrExample, Path base) {
        Path file = base.resolve(fileOrExample);
        // A run's folder is often named after its example, so only a file overrides an example.
        if ((!Files.exists(file) || Files.isDirectory(file))
                && Names.find(fileOrExample, EXAMPLES).isPresent()) {
            return example(fileOrExample);
        }
        if (!Files.exists(file)) {
            throw new InvalidInputException(
                    file + ": no such file, and " + Names.unknown("example", fileOrExample, EXAMPLES));
        }
        String name = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.(json|ya?ml)$", "");
        return new ScenarioSource(
                name,
                Documents.read(file),
                Files.isRegularFile(file) && !file.startsWith("/dev") ? file.resolveSibling("") : base);
    }
}
