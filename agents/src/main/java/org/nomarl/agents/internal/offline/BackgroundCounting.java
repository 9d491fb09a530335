package org.nomarl.agents.internal.offline;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.nomarl.env.log.LoggedSlot;

/** Counts one batch of a log's slots on a second thread while the next is read. The slots keep their order. */
final class BackgroundCounting {
    private static final int BATCH = 2048;

    private Consumer<LoggedSlot> counter = slot -> {};
    private List<LoggedSlot> batch = new ArrayList<>();
    private CompletableFuture<?> running = CompletableFuture.completedFuture(null);

    /** Returns the consumer that the reader is to call. */
    Consumer<LoggedSlot> feeding(Consumer<LoggedSlot> target) {
        counter = target;
        return slot -> {
            batch.add(slot);
            if (batch.size() == BATCH) {
                await();
                List<LoggedSlot> full = batch;
                batch = new ArrayList<>(BATCH);
                running = CompletableFuture.runAsync(() -> full.forEach(target), ForkJoinPool.commonPool()::execute);
            }
        };
    }

    /** Counts the last slots, and throws whatever the counting threw. */
    void finish() {
        await();
        batch.forEach(counter);
    }

    private void await() {
        try {
            running.join();
        } catch (CompletionException e) {
            throw ExceptionUtils.asRuntimeException(e.getCause());
        }
    }
}
