package org.nomarl.env.internal.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.nomarl.env.InvalidInputException;

/** Keeps two runs out of one output folder. The system releases it when its holder dies. */
public final class FolderLock implements AutoCloseable {
    /** The locked folders. Closing any channel to a file drops the process's locks, so none is opened twice. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel channel;

    private FolderLock(Path folder, FileChannel channel) {
        this.folder = folder;
        this.channel = channel;
    }

    /** Locks the folder, after creating it and checking that it can be written. */
    public static FolderLock acquire(Path folder) {
        AtomicFiles.prepareFolder(folder);
        try {
            Path real = folder.toRealPath();
            if (!HELD.add(real)) {
                throw inUse(folder);
            }
            try {
                return lock(folder, real);
            } catch (IOException | RuntimeException e) {
                HELD.remove(real);
                throw e;
            }
        } catch (IOException e) {
            throw AtomicFiles.unwritable(folder, e);
        }
    }

    private static FolderLock lock(Path folder, Path real) throws IOException {
        FileChannel channel =
                FileChannel.open(real.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (isTaken(channel)) {
            channel.close();
            throw inUse(folder);
        }
        PartialFiles.sweep(real);
        return new FolderLock(real, channel);
    }

    private static InvalidInputException inUse(Path folder) {
        return new InvalidInputException(folder + ": is in use by another run");
    }

    private static boolean isTaken(FileChannel channel) {
        try {
            return channel.tryLock() == null;
        } catch (java.nio.channels.OverlappingFileLockException e) {
            return true;
        } catch (IOException e) {
            // Some cluster file systems have no locks; that must not stop the work.
            return false;
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            HELD.remove(folder);
        }
    }
}
