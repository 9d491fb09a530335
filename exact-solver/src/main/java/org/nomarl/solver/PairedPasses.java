package org.nomarl.solver;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Runs two backward passes at once, the second on a helper thread where that pays. */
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

    List<BackwardInduction.Column> solve(double[] first, double[] second) {
        CompletableFuture<BackwardInduction.Column> other = CompletableFuture.supplyAsync(
                () -> helpers.solve(new BackwardInduction.Prices(1, second)), helper == null ? Runnable::run : helper);
        return List.of(own.solve(new BackwardInduction.Prices(1, first)), other.join());
    }

    @Override
    public void close() {
        if (helper != null) {
            helper.shutdown();
        }
    }
}
