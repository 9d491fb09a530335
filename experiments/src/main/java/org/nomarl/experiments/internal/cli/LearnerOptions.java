package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Settings;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Node;
import picocli.CommandLine.Option;

/** The flags that set hyperparameters. Later sources win: the file, then --set, then the named flags. */
final class LearnerOptions {
    @Option(
            names = "--steps",
            paramLabel = "N",
            description =
                    "Slots to simulate, confirmation included (default: a million, or 5 million with placements or reports; model-free, 5 million, or 10 to 50 million for q-learning).")
    private @Nullable String steps;

    @Option(
            names = {"--model-free", "--black-box"},
            description = "Learn from rewards and costs alone, with no counted model and no planning.")
    private boolean modelFree;

    @Option(names = "--no-dropping", description = "Allow only policies that drop no payload on purpose.")
    private boolean noDropping;

    @Option(
            names = "--memory",
            paramLabel = "SLOTS",
            description = "Let the learner see its latest actions and acknowledgements.")
    private @Nullable String memory;

    @Option(
            names = "--confidence",
            paramLabel = "P",
            description = "The confidence at which limits are confirmed (default: 0.99).")
    private @Nullable String confidence;

    @Option(names = "--lambda", paramLabel = "X[,X...]", description = "Train at fixed multipliers.")
    private @Nullable String lambda;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Set a hyperparameter; 'noma settings AGENT' lists them.")
    private List<String> assignments = new ArrayList<>();

    @Option(names = "--settings", paramLabel = "FILE", description = "Read hyperparameters from JSON or YAML.")
    private @Nullable Path file;

    private Node flags() {
        Node flags = Node.empty("--set");
        for (String assignment : assignments) {
            String[] parts = assignment.split("=", 2);
            if (parts.length < 2) {
                throw new InvalidInputException("--set takes KEY=VALUE, but got '" + Names.shorten(assignment) + "'");
            }
            flags = flags.with(Names.strip(parts[0]), Node.of("--set " + parts[0], parts[1]));
        }
        flags = modelFree ? flags.with(SettingsReader.MODEL_FREE, Node.of("--model-free", "true")) : flags;
        flags = noDropping ? flags.with(LoopSettings.NO_DROPPING, Node.of("--no-dropping", "true")) : flags;
        return with(
                with(with(with(flags, "steps", steps), "memory", memory), "confidence", confidence), "lambda", lambda);
    }

    private static Node with(Node flags, String key, @Nullable String value) {
        return value == null ? flags : flags.with(key, Node.of("--" + key, value));
    }

    /** The settings for several learners, each of which takes the keys that it knows. */
    Node shared() {
        return file == null ? flags() : Documents.read(file).without("warnings").withAll(flags());
    }

    /** The settings for a single learner. */
    Settings settings() {
        Settings settings = file == null ? Settings.defaults() : Settings.read(file);
        for (Map.Entry<String, Node> flag : flags().fields().entrySet()) {
            settings = settings.with(
                    flag.getKey(), flag.getValue().text(), flag.getValue().place());
        }
        return settings;
    }

    @Nullable
    Path file() {
        return file;
    }
}
