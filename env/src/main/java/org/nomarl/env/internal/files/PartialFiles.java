package org.nomarl.env.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The files that are being written beside their targets, which an interrupted process removes as it ends. */
final class PartialFiles {
    private static final String ENDING = ".partial";
    private static final int LONGEST_STEM = 40;
    private static final Set<Path> OPEN = new HashSet<>();
    private static final Map<Path, Path> UNSETTLED = new HashMap<>();
    private static boolean ending;

    static {
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(PartialFiles::removeAll));
        } catch (IllegalStateException alreadyEnding) {
            // A program's own shutdown hook is writing, and will be waited for.
        }
    }

    private PartialFiles() {}

    /** A new, empty file with a name that no other writer has. */
    static synchronized Path create(Path target) throws IOException {
        if (ending) {
            throw new IOException("the process is ending");
        }
        String name = String.valueOf(target.getFileName());
        String stem = name.substring(
                0, name.offsetByCodePoints(0, Math.min(LONGEST_STEM, name.codePointCount(0, name.length()))));
        Path partial = Files.createFile(target.resolveSibling(stem + "."
                + HexFormat.of()
                        .toHexDigits(
                                java.util.concurrent.ThreadLocalRandom.current().nextLong()) + ENDING));
        OPEN.add(partial);
        return partial;
    }

    static synchronized void remove(Path partial) throws IOException {
        OPEN.remove(partial);
        Files.deleteIfExists(partial);
    }

    private static synchronized void removeAll() {
        ending = true;
        List.copyOf(UNSETTLED.keySet()).forEach(PartialFiles::settle);
        OPEN.forEach(partial -> partial.toFile().delete());
    }

    /** Removes the partial files that a killed process left. The caller must hold the folder's lock. */
    static void sweep(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            files.filter(
                            file -> String.valueOf(file.getFileName())
                                    .matches(
                                            "(checkpoint\\.bin|policy\\.json|curve\\.csv|results?\\.(csv|json))\\.[0-9a-f]{16}\\.partial"))
                    .forEach(file -> file.toFile().delete());
        }
    }

    /** Registers a backup, to be deleted at the end unless its file has changed. */
    static synchronized void removeAtEndIfSame(Path backup, Path file) {
        UNSETTLED.put(backup, file);
    }

    static synchronized void settle(Path backup) {
        Path file = UNSETTLED.remove(backup);
        try {
            if (file != null && Files.exists(file) && Files.mismatch(file, backup) < 0) {
                Files.delete(backup);
            }
        } catch (IOException e) {
            // In doubt, the backup stays.
        }
    }
}
