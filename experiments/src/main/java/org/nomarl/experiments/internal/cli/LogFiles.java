package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;

/** The logs that a command reads. */
final class LogFiles {
    private LogFiles() {}

    /** A shell's wildcard puts all but the first file among the other arguments. */
    static List<Path> of(List<Path> flagged, List<Path> trailing) {
        if (flagged.isEmpty() && !trailing.isEmpty()) {
            throw new InvalidInputException(
                    "unexpected argument '" + Names.shorten(trailing.get(0).toString())
                            + "'; an agent needs --agent before it, a log --data, and an output --out");
        }
        return Stream.concat(flagged.stream(), trailing.stream()).toList();
    }
}
