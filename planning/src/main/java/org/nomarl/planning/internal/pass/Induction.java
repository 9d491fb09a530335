package org.nomarl.planning.internal.pass;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Measures;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.model.Contexts;

/**
 * One run of a {@link BackwardPass}: V(s) = max over a of [ r(s, a) − λ · c(s, a) + Σ P(s′ | s, a) V(s′) ].
 *
 * <p>Each slot has one value table for the greedy policy's reward to go and one for each cost to go, and V is their
 * weighted sum. Separate tables keep a cost a sum of positive terms, so a tiny outage keeps its relative precision. The
 * tables are {@code [measure][row][place]}, with rows and places as in {@link Options}.
 */
final class Induction {
    /** Receives each slot's value tables and any greedy actions, from the deadline back. The arrays are reused. */
    interface Slots {
        void accept(int slotsLeft, double[][][] valueTables, int[][] actions);
    }

    /** Actions whose values differ by less than this share count as tied. Near the optimal multipliers most states have such ties,
     * and rounding noise would make the choice flicker from state to state.
     */
    private static final double ROUNDING = 2e-15;

    /** Shorter blocks do not repay the set-up of {@link #maximiseOverPairs}. */
    private static final int LEAST_LONG_BLOCK = 64;

    private final Problem problem;
    private final Contexts contexts;
    private final Options options;
    private final Afterstates afterstates;
    private final Prices prices;
    private final Measures measures;
    private final int tableCount;
    private final int rows;

    /** {@code [horizon][measure][row][place]}: the next slot's tables, averaged over moves outside the outcome. */
    private final double[][][][] ahead;

    /** {@code [horizon][row][place]}: the value V computed from {@link #ahead}. */
    private final double[][][] values;

    /** {@code [target][row][place in block]}: V of each successor, gathered so that loops read memory in order. */
    private final double[][][] lined;

    /** By action, {@code [place in block]}: what the place's inner context adds to the slot's Lagrangian. */
    private final Map<Integer, double[]> innerValues = new HashMap<>();

    private final double[] zeros;
    private final double[] expected;
    private final double[] candidate;
    private final double[] best;
    private final int[] chosen;

    /** Keeps value tables for the first {@code tableCount} of the {@link Measures}. */
    Induction(AckModel model, Options options, Prices prices, int tableCount) {
        this.tableCount = tableCount;
        measures = model.measures();
        this.options = options;
        this.prices = prices;
        problem = model.problem();
        contexts = model.contexts();
        afterstates = new Afterstates(model, options);
        rows = options.rowsPerHistory;
        ahead = new double[options.horizons.length][tableCount][][];
        values = new double[ahead.length][rows][options.longestRow];
        lined = new double[options.targets.length][rows][options.blockLength];
        zeros = new double[options.blockLength];
        expected = zeros.clone();
        candidate = zeros.clone();
        best = zeros.clone();
        chosen = new int[zeros.length];

        options.innerMeans.forEach((action, added) -> innerValues.put(
                action,
                IntStream.range(0, zeros.length)
                        .mapToDouble(at -> prices.value(added, at % options.inner, options.inner))
                        .toArray()));
    }

    Score run(boolean keepsActions, Slots slots) {
        double[][][] valueTables = deadline();
        double[][][] spare = new double[valueTables.length][options.byRow.length][options.longestRow];
        int[][] actions = new int[options.byRow.length][keepsActions ? options.longestRow : 0];
        slots.accept(0, valueTables, actions);
        for (int slotsLeft = 1; slotsLeft <= problem.slots(); slotsLeft++) {
            afterstates.stepBack(valueTables, slotsLeft - 1);
            lookAhead(valueTables, options.length(slotsLeft - 1));
            double[][][] filled = spare;
            for (int from = 0; from < options.length(slotsLeft); from += options.blockLength) {
                Options.Block block = options.block(slotsLeft, from);
                lineUp(block);
                for (int row = 0; row < actions.length; row++) {
                    maximise(options.byRow[row], row % rows, block.count());
                    follow(row, block, filled);
                    for (int at = 0; keepsActions && at < block.count(); at++) {
                        actions[row][from + at] = options.byRow[row][chosen[at]].action();
                    }
                }
            }
            spare = valueTables;
            valueTables = filled;
            slots.accept(slotsLeft, valueTables, actions);
        }
        // Every process starts in its lowest live state, so the first places hold the values before the first slot.
        afterstates.stepBack(valueTables, problem.slots());
        double[] totals = new double[valueTables.length];
        totals[0] = measures.rewardAtNoCost();
        for (int joint = 0; joint < contexts.size(); joint++) {
            for (int mean = 0; mean < totals.length; mean++) {
                totals[mean] +=
                        contexts.start()[joint] * valueTables[mean][joint / options.inner][joint % options.inner];
            }
        }
        return measures.score(totals);
    }

    private double[][][] deadline() {
        double[][][] valueTables = new double[tableCount][options.byRow.length][options.longestRow];
        for (int index = 0; index < options.live.get(0).size(); index++) {
            State end = new State(0, options.live.get(0).backlogs(index));
            for (int joint = 0; joint < contexts.size(); joint++) {
                double[] costs = problem.deadlineCosts(contexts.showing(end, joint));
                for (int row = joint / options.inner; row < options.byRow.length; row += rows) {
                    for (int limit = 0; limit < costs.length; limit++) {
                        valueTables[1 + limit][row][index * options.inner + joint % options.inner] = costs[limit];
                    }
                }
            }
        }
        return valueTables;
    }

    private void lookAhead(double[][][] valueTables, int length) {
        long everMoved = 0;
        for (Options.NextHistory horizon : options.horizons) {
            everMoved |= horizon.movedUsers();
        }
        for (int mean = 0; mean < valueTables.length; mean++) {
            double price =
                    mean == 0 ? prices.rewardWeight() : mean < measures.priced() ? -prices.multipliers()[mean - 1] : 0;
            double[][][] byHistory = new double[options.byRow.length / rows][][];
            for (int at = 0; at < ahead.length; at++) {
                int history = options.horizons[at].history();
                if (byHistory[history] == null) {
                    byHistory[history] = contexts.expect(
                            Arrays.copyOfRange(valueTables[mean], history * rows, (history + 1) * rows),
                            options.inner,
                            length,
                            ~everMoved);
                }
                ahead[at][mean] = contexts.expect(
                        byHistory[history], options.inner, length, everMoved & ~options.horizons[at].movedUsers());
                for (int row = 0; row < rows && mean < measures.priced(); row++) {
                    addScaled(values[at][row], mean == 0 ? 0 : 1, ahead[at][mean][row], price, length);
                }
            }
        }
    }

    private static void addScaled(double[] sums, double kept, double[] terms, double factor, int length) {
        for (int at = 0; at < length; at++) {
            sums[at] = kept * sums[at] + factor * terms[at];
        }
    }

    private void lineUp(Options.Block block) {
        for (int target = 0; target < lined.length; target++) {
            int[] after = block.after()[options.targets[target].delivery()];
            for (int row = 0; row < rows; row++) {
                double[] from = values[options.targets[target].horizon()][row];
                double[] into = lined[target][row];
                int copied = block.runs()[options.targets[target].delivery()];
                int runStart = block.runStarts()[options.targets[target].delivery()];
                System.arraycopy(from, after[runStart], into, runStart, copied);
                for (int at = 0; at < runStart; at++) {
                    into[at] = from[after[at]];
                }
                for (int at = runStart + copied; at < after.length; at++) {
                    into[at] = from[after[at]];
                }
            }
        }
    }

    /** Finds the best option for each place of a block. Summing outcomes in pairs halves the number of loops. */
    @SuppressWarnings("ReferenceEquality") // Options that have the same future share one object.
    private void maximise(Options.Option[] offered, int row, int count) {
        Arrays.fill(best, 0, count, Double.NEGATIVE_INFINITY);
        if (options.inner == 1
                && count >= LEAST_LONG_BLOCK
                && Arrays.stream(offered).allMatch(option -> option.future().probabilities().length == 2)) {
            maximiseOverPairs(offered, row, count);
            return;
        }
        for (int option = 0; option < offered.length; option++) {
            Options.Future future = offered[option].future();
            double earned = prices.value(offered[option].means(), 0, 1);

            for (int at = 0;
                    at < future.probabilities().length
                            && (options.inner == 1 || option == 0 || future != offered[option - 1].future());
                    at += 2) {
                sum(
                        expected,
                        at == 0 && options.inner == 1 ? earned : 0,
                        at == 0 ? zeros : expected,
                        future.probabilities()[at],
                        lined[future.targets()[at]][row + future.shifts()[at]],
                        future.probabilities()[at + 1],
                        lined[future.targets()[at + 1]][row + future.shifts()[at + 1]],
                        count);
            }
            if (options.inner > 1) {
                sum(
                        candidate,
                        earned,
                        expected,
                        1,
                        requireNonNull(innerValues.get(offered[option].action())),
                        0,
                        zeros,
                        count);
            }
            keepBetter(option, options.inner == 1 ? expected : candidate, count);
        }
    }

    private static void sum(
            double[] into,
            double constant,
            double[] terms,
            double firstFactor,
            double[] first,
            double secondFactor,
            double[] second,
            int count) {
        for (int at = 0; at < count; at++) {
            into[at] = constant + terms[at] + (firstFactor * first[at] + secondFactor * second[at]);
        }
    }

    /**
     * The fast kernel for actions with two outcomes each. The maximum is taken first, in loops that vectorise. Neighbouring states
     * mostly share their best action, so one is searched for only where the neighbour's falls short.
     */
    private void maximiseOverPairs(Options.Option[] offered, int row, int count) {
        Pair[] pairs = new Pair[offered.length];
        for (int option = 0; option < pairs.length; option++) {
            Options.Future future = offered[option].future();
            pairs[option] = new Pair(
                    prices.value(offered[option].means(), 0, 1),
                    future.probabilities()[0],
                    lined[future.targets()[0]][row + future.shifts()[0]],
                    future.probabilities()[1],
                    lined[future.targets()[1]][row + future.shifts()[1]]);
            pairs[option].raise(best, count);
        }
        for (int at = 0, option = 0; at < count; at++) {
            double enough = best[at] - ROUNDING * Math.abs(best[at]);
            if (pairs[option].value(at) < enough || pairs[0].value(at) >= best[at]) {
                option = 0;
                while (pairs[option].value(at) < enough) {
                    option++;
                }
            }
            chosen[at] = option;
        }
    }

    /** Q(s, a) of an action with two outcomes, for the states of a block. */
    private record Pair(
            double reward, double firstProbability, double[] first, double secondProbability, double[] second) {
        double value(int at) {
            return reward + (firstProbability * first[at] + secondProbability * second[at]);
        }

        void raise(double[] maxima, int count) {
            for (int at = 0; at < count; at++) {
                maxima[at] = Math.max(maxima[at], value(at));
            }
        }
    }

    private void keepBetter(int option, double[] offered, int count) {
        for (int at = 0; at < count; at++) {
            if (offered[at] > best[at]) {
                best[at] = offered[at];
                chosen[at] = option;
            }
        }
    }

    /** Backs up every table under the chosen options, one run of places with the same option at a time. */
    private void follow(int row, Options.Block block, double[][][] valueTables) {
        int start = block.from();
        for (int from = 0, to = 0; from < block.count(); from = to) {
            while (to < block.count() && chosen[to] == chosen[from]) {
                to++;
            }
            Options.Option option = options.byRow[row][chosen[from]];
            Options.Future future = option.future();
            for (int pair = 0; pair < future.probabilities().length; pair += 2) {
                Options.Target one = options.targets[future.targets()[pair]];
                Options.Target other = options.targets[future.targets()[pair + 1]];
                int[] afterOne = block.after()[one.delivery()];
                int[] afterOther = block.after()[other.delivery()];
                double ofOne = future.probabilities()[pair];
                double ofOther = future.probabilities()[pair + 1];
                for (int mean = 0; mean < valueTables.length; mean++) {
                    double[] into = valueTables[mean][row];
                    double[] first = ahead[one.horizon()][mean][row % rows + future.shifts()[pair]];
                    double[] second = ahead[other.horizon()][mean][row % rows + future.shifts()[pair + 1]];
                    double earned = option.means()[mean];
                    for (int at = from; at < to; at++) {
                        into[start + at] = (pair == 0 ? earned : into[start + at])
                                + ofOne * first[afterOne[at]]
                                + ofOther * second[afterOther[at]];
                    }
                }
            }
            double[] added = options.inner == 1 ? null : options.innerMeans.get(option.action());
            for (int at = from; added != null && at < to; at++) {
                for (int mean = 0; mean < valueTables.length; mean++) {
                    valueTables[mean][row][start + at] += added[mean * options.inner + at % options.inner];
                }
            }
        }
    }
}
