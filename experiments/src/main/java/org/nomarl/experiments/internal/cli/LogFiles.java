package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.nomarl.agents.LogSummary;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Names;

final class LogFiles {
    private LogFiles() {}

    static LogSummary read(List<Path> logs, Problem problem, Terminal terminal) {
        try (Progress progress = new Progress(terminal, "reading the log")) {
            return LogSummary.read(logs, problem, progress);
        }
    }

    /** Joins both lists, because after {@code --data *.csv} all but the first file arrive as positional arguments. */
    static List<Path> of(List<Path> flagged, List<Path> trailing) {
        if (flagged.isEmpty() && !trailing.isEmpty()) {
            throw new InvalidInputException(
                    "unexpected argument '" + Names.shorten(trailing.get(0).toString())
                            + "'; an agent needs --agent before it, a log --data, and an output --out");
        }
        return Stream.concat(flagged.stream(), trailing.stream()).toList();
    }
}
