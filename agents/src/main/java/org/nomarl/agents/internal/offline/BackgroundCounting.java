package org.nomarl.agents.internal.offline;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import org.nomarl.env.log.LoggedSlot;

/** Counts one batch of a log's slots on a second thread while the next is read. The slots keep their order. */
final class BackgroundCounting {
    private static final int BATCH = 2048;

    private Consumer<LoggedSlot> counter = slot -> {};
    private List<LoggedSlot> batch = new ArrayList<>();
    private ForkJoinTask<?> running = ForkJoinTask.adapt(() -> {}).fork();

    /** Returns the consumer that the reader is to call. */
    Consumer<LoggedSlot> feeding(Consumer<LoggedSlot> target) {
        counter = target;
        return slot -> {
            batch.add(slot);
            if (batch.size() == BATCH) {
                running.join();
                List<LoggedSlot> full = batch;
                batch = new ArrayList<>(BATCH);
                running = ForkJoinTask.adapt(() -> full.forEach(target)).fork();
            }
        };
    }

    /** Counts the last slots, and throws whatever the counting threw. */
    void finish() {
        running.join();
        batch.forEach(counter);
    }
}
