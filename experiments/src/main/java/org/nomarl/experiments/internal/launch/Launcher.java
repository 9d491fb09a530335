package org.nomarl.experiments.internal.launch;

import java.io.PrintWriter;
import java.util.ServiceLoader;

/** The ways to start a command. Each returns the exit code. */
public interface Launcher {
    /** Looks in noma's own class loader, because under Spark or Python the thread's loader may be another. */
    static Launcher find() {
        return ServiceLoader.load(Launcher.class, Launcher.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("noma's jar was repacked without its META-INF/services"));
    }

    int run(PrintWriter out, PrintWriter err, String... arguments);

    int runInTerminal(String... arguments);

    int sweepOnSpark(String... arguments);
}
