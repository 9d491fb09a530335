package org.nomarl.env.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.nomarl.env.InvalidInputException;

/** Writes files so that a crash or a full disk leaves either the old content or the new. */
public final class AtomicFiles {
    /** Produces a file's bytes. It must flush what it wraps around the stream, and leave the stream open. */
    public interface Content {
        void writeTo(OutputStream stream) throws IOException;
    }

    private AtomicFiles() {}

    public static void write(Path file, String text) {
        write(file, stream -> stream.write(text.getBytes(UTF_8)));
    }

    public static void write(Path file, Content content) {
        if (Files.isDirectory(file)) {
            throw new InvalidInputException(file + ": is a folder; name a file to write");
        }
        try {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                // A pipe or device must be written through, never replaced.
                try (OutputStream stream = new BufferedOutputStream(Files.newOutputStream(file))) {
                    content.writeTo(stream);
                }
            } else {
                replace(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), content);
            }
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    private static void replace(Path file, Content content) throws IOException {
        createFolders(requireNonNull(file.getParent()));
        Path partial = PartialFiles.create(file);
        try {
            try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                OutputStream stream = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
                content.writeTo(stream);
                stream.flush();
                channel.force(false);
            } catch (UncheckedIOException e) {
                throw requireNonNull(e.getCause());
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            PartialFiles.remove(partial);
        }
    }

    public static void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    /** Creates the folder and proves that it takes data, so that a long run does not fail at its end. */
    public static void prepareFolder(Path folder) {
        try {
            createFolders(folder);
            Path probe = PartialFiles.create(folder.resolve("probe"));
            try {
                Files.write(probe, new byte[1 << 16]);
            } finally {
                PartialFiles.remove(probe);
            }
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    private static void createFolders(Path folder) throws IOException {
        // Java 17 refuses to "create" a link to a folder.
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
    }

    public static InvalidInputException unwritable(Path path, IOException cause) {
        return new InvalidInputException(path + ": cannot be written: " + TextFiles.reason(cause));
    }
}
