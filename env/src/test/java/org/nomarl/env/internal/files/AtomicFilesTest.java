package org.nomarl.env.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.InvalidInputException;

class AtomicFilesTest {
    @TempDir
    Path folder;

    @Test
    void aFullDiskLeavesTheOldContentAndNoLitter() throws IOException {
        Path file = Files.writeString(folder.resolve("policy.json"), "old");
        assertThatThrownBy(() -> AtomicFiles.write(file, stream -> {
                    stream.write(new byte[1 << 17]);
                    throw new IOException("No space left on device");
                }))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("policy.json", "No space left");
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("policy.json");
    }

    @Test
    void aFolderHasOneHolderAtATime() {
        FolderLock lock = FolderLock.acquire(folder);
        try (lock) {
            assertThatThrownBy(() -> FolderLock.acquire(folder)).hasMessageContaining("in use");
        }
        assertThatCode(() -> FolderLock.acquire(folder).close()).doesNotThrowAnyException();
    }

    @Test
    void twoWritersOfOneFileNeverMix() {
        Path file = folder.resolve("log.csv");
        AtomicFiles.write(file, outer -> {
            outer.write("first half, ".getBytes(UTF_8));
            outer.flush();
            AtomicFiles.write(file, "another writer's longer text");
            outer.write("second half".getBytes(UTF_8));
        });
        assertThat(file).hasContent("first half, second half");
        assertThat(folder.toFile().list()).containsExactly("log.csv");
    }
}
