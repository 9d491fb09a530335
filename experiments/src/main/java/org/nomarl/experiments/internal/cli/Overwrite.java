package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.List;
import org.nomarl.env.internal.files.Backups;
import picocli.CommandLine.Option;

final class Overwrite {
    @Option(names = "--overwrite", description = "Replace an earlier result without keeping a backup.")
    private boolean overwrite;

    Backups backups(Terminal terminal, List<Path> inputs) {
        return new Backups(inputs, !overwrite, terminal::warn);
    }
}
