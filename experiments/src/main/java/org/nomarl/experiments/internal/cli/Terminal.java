package org.nomarl.experiments.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Results go to {@code out}, and progress and warnings to {@code err}.
 *
 * @param interactive whether a person is watching, so that progress can be redrawn in place
 */
public record Terminal(PrintWriter out, PrintWriter err, boolean interactive, List<String> warnings) {
    public Terminal(PrintWriter out, PrintWriter err, boolean interactive) {
        this(out, err, interactive, new CopyOnWriteArrayList<>());
    }

    static Terminal ofProcess() {
        java.io.Console console = watchedConsole();
        // Windows consoles keep a code page of their own; everything else gets UTF-8 whatever the locale.
        Charset charset = console != null && File.separatorChar == '\\' ? console.charset() : UTF_8;
        return new Terminal(
                new PrintWriter(new FileOutputStream(FileDescriptor.out), true, charset),
                new PrintWriter(new FileOutputStream(FileDescriptor.err), true, charset),
                console != null);
    }

    @SuppressWarnings("SystemConsoleNull") // Console.isTerminal is asked wherever it exists.
    private static java.io.@Nullable Console watchedConsole() {
        java.io.Console console = System.console();
        try {
            return console == null
                            || (Boolean) java.io.Console.class
                                    .getMethod("isTerminal")
                                    .invoke(console)
                    ? console
                    : null;
        } catch (ReflectiveOperationException beforeJava22) {
            return console;
        }
    }

    /** Prints a note, which unlike a warning is not recorded for the JSON output. */
    void note(String message) {
        err.println("note: " + message);
    }

    void warn(String message) {
        warnings.add(message);
        err.println("warning: " + message);
    }

    /** Runs the work, and prints the advice on resuming if the process is stopped meanwhile. */
    <T> T resumable(String advice, Supplier<T> work) {
        Thread hook = new Thread(() -> err.println("\nStopped. " + advice));
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            return work.get();
        } finally {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException stopping) {
                // The JVM is shutting down. Wait for it to exit, so that the stop is not reported as an error.
                java.util.concurrent.locks.LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(10));
            }
        }
    }
}
