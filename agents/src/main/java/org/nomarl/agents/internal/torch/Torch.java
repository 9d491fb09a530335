package org.nomarl.agents.internal.torch;

import ai.djl.engine.Engine;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.jni.JniUtils;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.files.TextFiles;

/** The only way into DJL, because the engine must be told to stay offline before any of its classes load. */
public final class Torch {
    static {
        // Without these two, loading the engine contacts a cloud metadata address and may download libraries.
        System.setProperty("ai.djl.offline", "true");
        System.setProperty("OPT_OUT_TRACKING", "true");
        System.setProperty("ai.djl.pytorch.num_interop_threads", "1");
        System.setProperty("ai.djl.pytorch.num_threads", "1");
    }

    private static @Nullable Engine engine;

    private Torch() {}

    /** Returns a manager and makes PyTorch single-threaded for the caller, so that a seed gives identical results. */
    public static NDManager newManager() {
        NDManager manager = engine().newBaseManager(ai.djl.Device.cpu());
        JniUtils.setNumThreads(1);
        return manager;
    }

    private static synchronized Engine engine() {
        if (engine == null) {
            engine = EngineEnvironment.hidden(Torch::load);
        }
        return engine;
    }

    private static Engine load() {
        Path cache = NativeCache.prepare();
        if (ai.djl.util.Platform.detectPlatform("pytorch").isPlaceholder()) {
            throw new InvalidInputException(
                    "this build of noma has no PyTorch for " + System.getProperty("os.name") + " on "
                            + System.getProperty("os.arch")
                            + "; build it on this machine if that is Linux on x86-64 or ARM, macOS on ARM or Windows on x86-64, or else use q-learning or fqi");
        }
        try {
            return Engine.getEngine("PyTorch");
        } catch (RuntimeException | LinkageError e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw cause instanceof IOException unwritten
                    ? NativeCache.unusable(cache, TextFiles.reason(unwritten))
                    : new InvalidInputException(
                            "PyTorch cannot be loaded from " + cache + ": " + cause.getMessage()
                                    + "; it needs glibc 2.29 or later on Linux, the Visual C++ runtime on Windows, and a folder that allows programs to run (set DJL_CACHE_DIR); if its files are damaged, delete that folder");
        }
    }
}
