package org.nomarl.env.internal;

import java.util.concurrent.CancellationException;

/** Lets long work be stopped by interrupting its thread. */
public final class Interruption {
    private Interruption() {}

    public static void check() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
    }
}
