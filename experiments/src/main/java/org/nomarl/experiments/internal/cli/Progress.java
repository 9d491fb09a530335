package org.nomarl.experiments.internal.cli;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.internal.Numbers;

/** Shows progress as a bar in a terminal, and as occasional lines when the output is redirected. */
final class Progress implements TrainingListener, AutoCloseable {
    private static final int PERCENT = 100;
    private static final int WIDTH = 78;
    private static final int SECONDS_TO_FIRST_LINE = 3;
    private static final int SECONDS_BETWEEN_LINES = 10;

    private final Terminal terminal;
    private final String task;
    private final @Nullable ProgressBar bar;
    /** Lines follow the clock and not the reports, so that a long step of the work is never silent. */
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor(
            BasicThreadFactory.builder().daemon(true).build());

    private double share;
    private boolean closed;
    private String latestNote = "";

    @SuppressWarnings("FutureReturnValueIgnored") // Closing stops the clock.
    Progress(Terminal terminal, String task) {
        this.terminal = terminal;
        this.task = task;
        bar = !terminal.interactive()
                ? null
                : new ProgressBarBuilder()
                        .setTaskName(task)
                        .setInitialMax(PERCENT)
                        .setStyle(ProgressBarStyle.ASCII)
                        .setUpdateIntervalMillis(250)
                        .setConsumer(new DelegatingProgressBarConsumer(line -> redraw(terminal, line), WIDTH))
                        .build();
        if (bar == null) {
            clock.scheduleWithFixedDelay(
                    this::printLine, SECONDS_TO_FIRST_LINE, SECONDS_BETWEEN_LINES, TimeUnit.SECONDS);
        }
    }

    private synchronized void printLine() {
        if (!closed) {
            terminal.err()
                    .println(task + ": " + Numbers.percent(share) + (latestNote.isEmpty() ? "" : ", " + latestNote));
        }
    }

    private static void redraw(Terminal terminal, String line) {
        terminal.err().print("\r" + line + "\r");
        terminal.err().flush();
    }

    @Override
    public void progress(double reported) {
        progress(reported, "");
    }

    synchronized void progress(double reported, String note) {
        // Threads report out of order, and the bar must not go back.
        share = Math.max(share, reported);
        if (bar != null) {
            bar.stepTo((long) (share * PERCENT)).setExtraMessage(note);
        }
        latestNote = note;
    }

    @Override
    public void warning(String message) {
        clear();
        terminal.warn(message);
    }

    private void clear() {
        if (bar != null) {
            redraw(terminal, " ".repeat(WIDTH));
        }
    }

    @Override
    public synchronized void close() {
        clock.shutdownNow();
        if (bar != null && !closed) {
            bar.close();
            clear();
        }
        closed = true;
    }
}
