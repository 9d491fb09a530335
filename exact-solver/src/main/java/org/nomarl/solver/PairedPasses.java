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
import org.nomarl.models.Score;
import org.nomarl.planning.internal.mixing.ColumnGeneration;
import org.nomarl.planning.internal.pass.BackwardPass;
import org.nomarl.planning.internal.pass.Prices;

/** Runs backward passes in pairs, the second of each on a helper thread if the passes are long enough to gain. */
final class PairedPasses implements ColumnGeneration.Oracle<PairedPasses.Column>, AutoCloseable {

    /** Waking a thread takes much of a pass's time, so each thread spins this long before it sleeps. */
    private static final long SPIN_NANOS = 400_000;

    /** A pass with fewer comparisons than this ends before another thread could wake. */
    private static final long LEAST_PARALLEL_WORK = 100_000;

    /** The prices of a pass, and the score of the policy that it found. */
    record Column(Prices prices, Score score) implements ColumnGeneration.Column {}

    private final BackwardPass pass;
    private final BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>();
    private final @Nullable ExecutorService helper;

    PairedPasses(BackwardPass pass, boolean mayUseThread) {
        this.pass = pass;
        helper = mayUseThread && pass.work() >= LEAST_PARALLEL_WORK
                ? new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, waiting)
                : null;
    }

    @Override
    public List<Column> respond(List<Prices> prices) {
        return run(prices, (own, asked) -> new Column(asked, own.score(asked)));
    }

    <T> List<T> run(List<Prices> prices, BiFunction<BackwardPass, Prices, T> work) {
        List<T> results = new ArrayList<>();
        for (int at = 0; at + 1 < prices.size(); at += 2) {
            Prices second = prices.get(at + 1);
            CompletableFuture<T> other = CompletableFuture.supplyAsync(
                    () -> work.apply(pass, second), helper == null ? Runnable::run : helper);
            if (helper != null) {
                helper.execute(() -> spinUntil(() -> !waiting.isEmpty()));
            }
            results.add(work.apply(pass, prices.get(at)));
            spinUntil(other::isDone);
            results.add(other.join());
        }
        if (results.size() < prices.size()) {
            results.add(work.apply(pass, prices.get(results.size())));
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
