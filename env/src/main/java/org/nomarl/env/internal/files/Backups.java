package org.nomarl.env.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.nomarl.env.InvalidInputException;

/**
 * Replaces results without losing the earlier ones.
 *
 *
 * @param inputs the files that the command reads, which it must not replace
 * @param keeps whether an earlier result that differs is kept as a backup
 */
public record Backups(List<Path> inputs, boolean keeps, Consumer<String> notices) {

    public void checkNotRead(List<Path> outputs) {
        for (Path output : outputs) {
            for (Path input : inputs) {
                try {
                    if (Files.isRegularFile(output) && Files.isRegularFile(input) && Files.isSameFile(output, input)) {
                        throw new InvalidInputException(
                                output + ": is read by this command and would be lost; give --out another name");
                    }
                } catch (IOException e) {
                    throw AtomicFiles.unwritable(output, e);
                }
            }
        }
    }

    public void around(List<Path> outputs, Runnable writing) {
        during(outputs, () -> {
            writing.run();
            return outputs;
        });
    }

    /** Runs the writing, which must replace or delete these files and not change them in place. */
    public <T> T during(List<Path> outputs, Supplier<T> writing) {
        checkNotRead(outputs);
        List<Path> existing = outputs.stream()
                .distinct()
                .filter(file -> keeps && Files.isRegularFile(file))
                .toList();
        int number = 1;
        while (isTaken(existing, number)) {
            number++;
        }
        Map<Path, Path> saved = new LinkedHashMap<>();
        try {
            for (Path file : existing) {
                saved.put(file, link(file, backup(file, number)));
            }
            return writing.get();
        } finally {
            report(saved);
        }
    }

    private static boolean isTaken(List<Path> files, int number) {
        return files.stream().anyMatch(file -> Files.exists(backup(file, number), LinkOption.NOFOLLOW_LINKS));
    }

    /** The backup's name. The extension stays last, so that the backup opens as the file did. */
    private static Path backup(Path file, int number) {
        return file.resolveSibling(
                String.valueOf(file.getFileName()).replaceFirst("(\\.\\w+)?(\\.gz)?$", ".backup-" + number + "$0"));
    }

    private static Path link(Path file, Path backup) {
        try {
            try {
                Files.createLink(backup, file.toRealPath());
            } catch (IOException | UnsupportedOperationException noLinks) {
                Files.copy(file, backup);
            }
            // If the process stops before the file is replaced, the backup is redundant.
            PartialFiles.removeAtEndIfSame(backup, file);
            return backup;
        } catch (IOException e) {
            throw AtomicFiles.unwritable(backup, e);
        }
    }

    private void report(Map<Path, Path> saved) {
        saved.forEach((file, backup) -> PartialFiles.settle(backup));
        List<Path> kept = saved.values().stream().filter(Files::exists).toList();
        if (!kept.isEmpty()) {
            notices.accept("the earlier result differs, and is kept as " + kept.get(0)
                    + (kept.size() > 1 ? ", with " + (kept.size() - 1) + " more files named alike" : "")
                    + "; --overwrite keeps no backup");
        }
    }
}
