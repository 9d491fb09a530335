package org.nomarl.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.nomarl.agents.Trainer;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.models.SavedPolicy;
import picocli.CommandLine;

/** Guesses what was meant by a command line that cannot be run. */
final class Mistakes {
    private Mistakes() {}

    /** A hint at a misplaced command or misspelt flag, where the parser would report only a missing flag. */
    static Optional<String> inCommandLine(CommandLine command, List<String> commands, String[] arguments) {
        if (!command.getCommandSpec().root().subcommands().isEmpty()
                && arguments.length > 0
                && !commands.contains(arguments[0])
                && !arguments[0].startsWith("-")) {
            return Optional.of(Arrays.stream(arguments)
                    .filter(commands::contains)
                    .findFirst()
                    .map(name -> "the command comes first: noma " + name + " " + arguments[0])
                    .orElse(Names.unknown("command", arguments[0], commands)));
        }
        List<String> flags = command.getCommandSpec().optionsMap().keySet().stream()
                .filter(flag -> flag.startsWith("--"))
                .toList();
        return Arrays.stream(arguments)
                .map(argument -> argument.replaceFirst("=.*", ""))
                .filter(argument -> argument.matches("(--?|[–—])[A-Za-z][\\w-]+") && !flags.contains(argument))
                .findFirst()
                .map(flag -> Names.unknown("flag", flag, flags));
    }

    /** A hint if the SCENARIO argument looks like an agent, a run, a policy, a log or a study. */
    static Optional<String> inPlaceOfScenario(String given) {
        Path path = Path.of(given);
        if (!Files.exists(path) && Names.find(given, Trainer.agents()).isPresent()) {
            return Optional.of("'" + given + "' is an agent; name the scenario first, and the agent with --agent");
        }
        String kind = "";
        if (Files.exists(path.resolve(SavedPolicy.FILE_NAME))) {
            kind = "a run's folder";
        } else if (given.toLowerCase(Locale.ROOT).matches(".*\\.(csv|csv\\.gz|npz|xlsx)")) {
            kind = "a policy table or a log";
        } else if (Files.isRegularFile(path)) {
            try (InputFile input = InputFile.open(path)) {
                String start = input.start();
                if (Pattern.compile("(?m)^\\W*methods\\W*:|[{,] *\"?methods\"? *:")
                        .matcher(start)
                        .find()) {
                    return Optional.of(given + " seems to be a study; run it with 'noma sweep'");
                }
                kind = start.contains("noma-policy") ? "a saved policy" : "";
            } catch (IOException | InvalidInputException unreadable) {
                return Optional.empty();
            }
        }
        return kind.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        given + " seems to be " + kind + ", but the scenario comes first; are the arguments swapped?");
    }
}
