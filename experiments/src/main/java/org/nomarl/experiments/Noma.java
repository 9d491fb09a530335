package org.nomarl.experiments;

import java.io.PrintWriter;
import org.nomarl.experiments.internal.launch.Launcher;

/** The {@code noma} command. */
public final class Noma {
    private static final Launcher LAUNCHER = Launcher.find();

    private Noma() {}

    public static void main(String[] arguments) {
        System.exit(LAUNCHER.runInTerminal(arguments));
    }

    /** Runs a command in this process, and returns its exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        return LAUNCHER.run(out, err, arguments);
    }
}
