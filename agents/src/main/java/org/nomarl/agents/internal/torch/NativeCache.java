package org.nomarl.agents.internal.torch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.files.TextFiles;

/** Where PyTorch's libraries are unpacked. Whoever can write there can run code in this process. */
final class NativeCache {
    private static final int WRITABLE_BY_ALL = 0b10;
    private static final int STICKY = 0b1_000_000_000;

    private NativeCache() {}

    /** The folder that DJL is told to use, ready and checked. */
    static Path prepare() {
        Optional<Path> chosen = Stream.of("ENGINE_CACHE_DIR", "DJL_CACHE_DIR")
                .map(name -> Objects.requireNonNullElse(ai.djl.util.Utils.getEnvOrSystemProperty(name), ""))
                .filter(value -> !value.isEmpty())
                .findFirst()
                .map(Path::of);
        Path home = Path.of(System.getProperty("user.home"));
        // Without a home, DJL would take a folder of a fixed name in the shared temporary one.
        Path cache = chosen.orElse(
                Files.isWritable(home)
                        ? home.resolve(".djl.ai")
                        : Path.of(
                                System.getProperty("java.io.tmpdir"),
                                "noma-" + System.getProperty("user.name").replaceAll("\\W", "_")));
        try {
            if (!Files.isDirectory(cache.resolve("pytorch"))) {
                Files.createDirectories(cache.resolve("pytorch"));
            }
            if (cache.getFileSystem().supportedFileAttributeViews().contains("unix")) {
                checkPrivate(cache, true);
                checkPrivate(cache.resolve("pytorch"), false);
            }
        } catch (IOException e) {
            throw unusable(cache, TextFiles.reason(e));
        }
        System.setProperty("ENGINE_CACHE_DIR", cache.toString());
        System.setProperty("DJL_CACHE_DIR", cache.toString());
        if (System.getProperty("jna.tmpdir") == null && Files.isWritable(cache.resolve("pytorch"))) {
            System.setProperty("jna.tmpdir", cache.resolve("pytorch").toString());
        }
        return cache;
    }

    private static void checkPrivate(Path folder, boolean maySticky) throws IOException {
        int mode = (Integer) Files.getAttribute(folder, "unix:mode");
        long owner = (Integer) Files.getAttribute(folder, "unix:uid");
        if ((mode & WRITABLE_BY_ALL) != 0 && !(maySticky && (mode & STICKY) != 0)) {
            throw unusable(folder, "other users can write to it");
        }
        if (owner != 0
                && folder.toRealPath()
                        .startsWith(
                                Path.of(System.getProperty("java.io.tmpdir")).toRealPath())
                && owner != ownUser()) {
            throw unusable(folder, "it is a temporary folder of another user");
        }
    }

    private static long ownUser() throws IOException {
        Path ownFile = Files.createTempFile("noma", null);
        try {
            return (Integer) Files.getAttribute(ownFile, "unix:uid");
        } finally {
            Files.delete(ownFile);
        }
    }

    static InvalidInputException unusable(Path cache, String cause) {
        return new InvalidInputException("PyTorch cannot be unpacked into " + cache + ": " + cause
                + "; set DJL_CACHE_DIR to a folder of your own with 432 MB free");
    }
}
