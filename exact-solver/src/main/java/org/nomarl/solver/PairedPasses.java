package org.nomarl.solver;

import java.util.ArrayList;
import java.util.List;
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
    /** Below this many state-action pairs, a pass is over before another thread wakes. */
    private static final long LEAST_PARALLEL_WORK = 200_000;

    /** Waking a sleeping thread takes a good part of a pass, so each waits this long for the other before it sleeps. */
    private static final long SPIN_NANOS = 400_000;

    private final BackwardInduction own;
    private final BackwardInduction helpers;
    private final BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>();
    private final @Nullable ExecutorService helper;

    PairedPasses(Dynamics dynamics, BackwardInduction own, boolean mayUseThread) {
        this.own = own;
        boolean parallel = mayUseThread
                && dynamics.problem.limitCount() > 1
                && (long) dynamics.states.size() * dynamics.moves.length >= LEAST_PARALLEL_WORK;
        helpers = parallel ? new BackwardInduction(dynamics) : own;
        helper = parallel ? new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, waiting) : null;
    }

    List<BackwardInduction.Column> solve(BackwardInduction.Prices... prices) {
        return run(List.of(prices), BackwardInduction::solve);
    }

    <T> List<T> run(
            List<BackwardInduction.Prices> prices, BiFunction<BackwardInduction, BackwardInduction.Prices, T> pass) {
        List<T> results = new ArrayList<>();
        for (int at = 0; at + 1 < prices.size(); at += 2) {
            BackwardInduction.Prices second = prices.get(at + 1);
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
