package org.nomarl.experiments.internal.cli;

import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.internal.Numbers;

/** Shows progress as a bar in a terminal, and as occasional lines when the output is redirected. */
final class Progress implements TrainingListener, AutoCloseable {
    private static final int PERCENT = 100;
    private static final int WIDTH = 78;
    private static final long NANOS_BETWEEN_LINES = 5_000_000_000L;

    private final Terminal terminal;
    private final String task;
    private final @Nullable ProgressBar bar;
    private double share;
    private boolean closed;
    private long lastLine = System.nanoTime();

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
        } else if (System.nanoTime() - lastLine > NANOS_BETWEEN_LINES * (note.isEmpty() ? 3 : 1)) {
            lastLine = System.nanoTime();
            terminal.err().println(task + ": " + Numbers.percent(share) + (note.isEmpty() ? "" : ", " + note));
        }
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
    public void close() {
        if (bar != null && !closed) {
            bar.close();
            clear();
        }
        closed = true;
    }
}
