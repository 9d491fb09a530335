package org.nomarl.planning.internal.pass;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.planning.internal.model.AckModel;

/**
 * Turns the values of a slot's states into the values of the previous slot's afterstates, for the backward pass:
 * W(u) = c(u) + Σ P(s′ | u) V(s′). Processes advance independently, so the sum is taken over one process at a time.
 * Tables have the shape that {@link Induction} describes, and are changed in place. Not thread-safe.
 */
final class Afterstates {
    private final Problem problem;
    private final Options options;
    private final double[] old;

    /** {@code [evolving process][row of one history][measure]}, what a unit of the process's cost adds. */
    private final double[][][] perCost;

    Afterstates(AckModel model, Options options) {
        this.options = options;
        problem = model.problem();
        old = new double[problem.evolving().isEmpty() ? 0 : options.longestRow];
        perCost = problem.evolving().stream()
                .map(process -> IntStream.range(0, options.rowsPerHistory)
                        .mapToObj(row -> model.measures()
                                .perCost(process, model.contexts().showing(new State(0), row * options.inner)))
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
    }

    /** The tables are those of the slot with {@code slotsLeft} to go. Nothing is charged before the first slot. */
    void stepBack(double[][][] valueTables, int slotsLeft) {
        int length = options.length(slotsLeft);
        for (int at = 0; at < perCost.length; at++) {
            UserProcess process = problem.evolving().get(at);
            int width = process.liveStates(slotsLeft, problem.slots());
            int stride = options.live.get(slotsLeft).stride(process) * options.inner;
            double[] costs = new double[width];
            IntArrayList moves = new IntArrayList();
            DoubleArrayList probabilities = new DoubleArrayList();
            for (int after = 0; after < width; after++) {
                int from = after * stride;
                costs[after] = slotsLeft < problem.slots() ? process.cost(after, slotsLeft + 1) : 0;
                process.forEachNext(after, slotsLeft, (next, probability) -> {
                    moves.add(from, Math.min(width - 1, next) * stride);
                    probabilities.add(probability);
                });
            }
            for (int measure = 0; measure < valueTables.length; measure++) {
                for (int row = 0; row < valueTables[measure].length; row++) {
                    double[] values = valueTables[measure][row];
                    double[] charged = perCost[at][row % options.rowsPerHistory];
                    double factor = measure < charged.length ? charged[measure] : 0;
                    System.arraycopy(values, 0, old, 0, length);
                    for (int block = 0; block < length; block += width * stride) {
                        for (int after = 0; after < width; after++) {
                            Arrays.fill(
                                    values,
                                    block + after * stride,
                                    block + (after + 1) * stride,
                                    factor * costs[after]);
                        }
                        for (int move = 0; move < probabilities.size(); move++) {
                            int into = block + moves.buffer[2 * move];
                            int from = block + moves.buffer[2 * move + 1];
                            for (int place = 0; place < stride; place++) {
                                values[into + place] += probabilities.buffer[move] * old[from + place];
                            }
                        }
                    }
                }
            }
        }
    }
}
