package org.nomarl.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Runs backward passes two at a time, every second one on a helper thread where that pays. */
final class PairedPasses implements AutoCloseable {
    /** Below this many state-action pairs, a pass is over before another thread wakes. */
    private static final long LEAST_PARALLEL_WORK = 200_000;

    private final BackwardInduction own;
    private final BackwardInduction helpers;
    private final @Nullable ExecutorService helper;

    PairedPasses(Dynamics dynamics, BackwardInduction own, boolean mayUseThread) {
        this.own = own;
        boolean parallel = mayUseThread
                && dynamics.problem.limitCount() > 1
                && (long) dynamics.states.size() * dynamics.moves.length >= LEAST_PARALLEL_WORK;
        helpers = parallel ? new BackwardInduction(dynamics) : own;
        helper = parallel ? Executors.newSingleThreadExecutor() : null;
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
            results.add(pass.apply(own, prices.get(at)));
            results.add(other.join());
        }
        if (results.size() < prices.size()) {
            results.add(pass.apply(own, prices.get(results.size())));
        }
        return results;
    }

    @Override
    public void close() {
        if (helper != null) {
            helper.shutdown();
        }
    }
}
