package org.nomarl.models.internal.network;

import ai.djl.engine.Engine;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.jni.JniUtils;

/** The only way into DJL, because the engine must be told to stay offline before any of its classes load. */
public final class Torch {
    static {
        // Without these two, loading the engine contacts a cloud metadata address and may download libraries.
        System.setProperty("ai.djl.offline", "true");
        System.setProperty("OPT_OUT_TRACKING", "true");
        System.setProperty("ai.djl.pytorch.num_interop_threads", "1");
        System.setProperty("ai.djl.pytorch.num_threads", "1");
    }

    private Torch() {}

    /** A manager for the calling thread, which computes alone: the same seed then gives the same bytes. */
    public static NDManager newManager() {
        NDManager manager = Engine.getEngine("PyTorch").newBaseManager(ai.djl.Device.cpu());
        JniUtils.setNumThreads(1);
        return manager;
    }
}
