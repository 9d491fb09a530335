package org.nomarl.experiments;

import java.io.PrintWriter;
import org.nomarl.experiments.internal.cli.Commands;
import org.nomarl.experiments.internal.cli.Terminal;

/** The {@code noma} command. */
public final class Noma {
    private Noma() {}

    public static void main(String[] arguments) {
        System.exit(Commands.runInTerminal(arguments));
    }

    /** Runs a command in this process, and returns its exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        return Commands.run(new Terminal(out, err, false), arguments);
    }
}
