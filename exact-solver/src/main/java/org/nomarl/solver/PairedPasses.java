package org.nomarl.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs backward passes two at a time, every second one on a helper thread where that pays. */
final class PairedPasses implements AutoCloseable {

    /** Waking a sleeping thread takes a good part of a pass, so each waits this long for the other before it sleeps. */
    private static final long SPIN_NANOS = 400_000;

    private final Induction own;
    private final Induction helpers;
    private final BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>();
    private final @Nullable ExecutorService helper;

    PairedPasses(Induction own, boolean mayUseThread) {
        this.own = own;
        Optional<Induction> second = mayUseThread ? own.helper() : Optional.empty();
        helpers = second.orElse(own);
        helper = second.isPresent() ? new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, waiting) : null;
    }

    List<Induction.Column> solve(Induction.Prices... prices) {
        return run(List.of(prices), Induction::solve);
    }

    <T> List<T> run(List<Induction.Prices> prices, BiFunction<Induction, Induction.Prices, T> pass) {
        List<T> results = new ArrayList<>();
        for (int at = 0; at + 1 < prices.size(); at += 2) {
            Induction.Prices second = prices.get(at + 1);
            CompletableFuture<T> other = CompletableFuture.supplyAsync(
                    () -> pass.apply(helpers, second), helper == null ? Runnable::run : helper);
            if (helper != null) {
                helper.execute(() -> spinUntil(() -> !waiting.isEmpty()));
            }
            results.add(pass.apply(own, prices.get(at)));
            spinUntil(other::isDone);
            results.add(other.join());
        }
        if (results.size() < prices.size()) {
            results.add(pass.apply(own, prices.get(results.size())));
        }
        return results;
    }

    private static void spinUntil(BooleanSupplier ready) {
        long started = System.nanoTime();
        while (!ready.getAsBoolean() && System.nanoTime() - started < SPIN_NANOS) {
            Thread.onSpinWait();
        }
    }

    @Override
    public void close() {
        if (helper != null) {
            helper.shutdown();
        }
    }
}
