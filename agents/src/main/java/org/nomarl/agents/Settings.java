package org.nomarl.agents;

import java.nio.file.Path;
import org.nomarl.agents.internal.run.RunFiles;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Node;

/** Values that replace a trainer's defaults. Immutable. Names and ranges are checked when a trainer is made. */
public final class Settings {
    private final Node values;

    private Settings(Node values) {
        this.values = values;
    }

    public static Settings defaults() {
        return new Settings(Node.empty("settings"));
    }

    /** Reads keys and values from JSON or YAML, or the settings of a run from its {@code run.json}. */
    public static Settings read(Path file) {
        Node root = Documents.read(file);
        if (root.find("format").isEmpty()) {
            // The output of `noma settings --json` is accepted as a settings file, so its warnings are ignored.
            return new Settings(root.without("warnings"));
        }
        root.checkFormat(RunFiles.FORMAT, RunFiles.VERSION);
        return new Settings(root.get("settings"));
    }

    /** Sets one value: a number, a flag or text. Several multipliers are separated by commas. */
    public Settings with(String key, Object value) {
        return with(key, value, "settings");
    }

    /** Sets one value. An error message about that value names {@code place} as its source. */
    public Settings with(String key, Object value, String place) {
        return new Settings(values.with(key, Node.of(place, value.toString())));
    }

    /** Merges two sets of settings. Where both have a key, {@code other} wins. */
    public Settings withAll(Settings other) {
        return new Settings(values.withAll(other.values));
    }

    Node values() {
        return values;
    }
}
