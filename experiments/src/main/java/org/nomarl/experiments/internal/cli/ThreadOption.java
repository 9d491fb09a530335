package org.nomarl.experiments.internal.cli;

import org.nomarl.env.Checks;
import picocli.CommandLine.Option;

final class ThreadOption {
    @Option(names = "--threads", paramLabel = "N", description = "Threads to use (default: all cores).")
    private int threads = Runtime.getRuntime().availableProcessors();

    int count() {
        Checks.range("--threads", threads, 1, 4096);
        return threads;
    }
}
