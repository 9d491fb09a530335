package org.nomarl.experiments.internal.cli;

import java.io.PrintWriter;
import java.util.Map;
import org.nomarl.experiments.internal.launch.Launcher;
import org.nomarl.experiments.internal.study.SparkRunner;

/** The {@link Launcher} that {@code META-INF/services} names. It gives each entry point its terminal. */
public final class CommandLauncher implements Launcher {
    @Override
    public int run(PrintWriter out, PrintWriter err, String... arguments) {
        return Commands.run(new Terminal(out, err, false), arguments);
    }

    @Override
    public int runInTerminal(String... arguments) {
        return Commands.run(Terminal.ofProcess(), arguments);
    }

    @Override
    public int sweepOnSpark(String... arguments) {
        return Commands.sweep(new SparkRunner(), Map.of(), Terminal.ofProcess(), arguments);
    }
}
