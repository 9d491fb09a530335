package org.nomarl.experiments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;

/** Files as releases stored them, from 0.1.0 in {@code v1} to 0.4.0 in {@code v4}. They are never regenerated. */
final class Fixtures {
    static final Path FOLDER = Path.of("src/test/resources/fixtures/v1");

    private Fixtures() {}

    static void copyTo(Path target) throws IOException {
        copy(FOLDER, target);
    }

    static void copy(Path folder, Path target) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = target.resolve(folder.relativize(file).toString());
                Files.createDirectories(copy.getParent());
                Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING);
            }
        }
    }
}
