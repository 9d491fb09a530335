package org.nomarl.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.files.AtomicFiles;
import picocli.CommandLine.Option;

final class ReportFolder {
    private static final String NAME = "noma-report";

    @Option(names = "--out", paramLabel = "DIR", description = "The report's folder (default: a fresh one here).")
    private @Nullable Path folder;

    /** Creates the folder and checks that it can be written, so that this is known before the work starts. */
    Path prepare() {
        Path chosen = folder == null ? fresh() : folder;
        AtomicFiles.prepareFolder(chosen);
        return chosen;
    }

    private static Path fresh() {
        try {
            for (int number = 1; Files.isWritable(Path.of(".")); number++) {
                Path candidate = Path.of(number == 1 ? NAME : NAME + "-" + number);
                if (candidate.toFile().mkdir()) {
                    return candidate;
                }
                if (!Files.exists(candidate)) {
                    break;
                }
            }
            return Files.createTempDirectory(NAME);
        } catch (IOException e) {
            throw AtomicFiles.unwritable(Path.of(NAME), e);
        }
    }
}
