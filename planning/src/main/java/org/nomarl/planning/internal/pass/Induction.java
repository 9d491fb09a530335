package org.nomarl.planning.internal.pass;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.law.Contexts;
import org.nomarl.planning.internal.law.Law;
import org.nomarl.planning.internal.law.Outcomes;

/**
 * The arithmetic of one {@link BackwardPass}: V(s) = max over a of [ objective(a) + Σ P(outcome) · V(s′) ].
 *
 * <p>Each history and context has a row. For each live backlog it holds V, and then the reward and each cost to come under
 * the choices made. Those are sums of positive terms, so a tiny outage keeps its relative precision.
 */
final class Induction {
    /** Receives each slot's rows, from no slots left up, and the best actions if they were asked for. */
    interface Layers {
        void accept(int slotsLeft, double[][] rows, int[][] actions);
    }

    private final Problem problem;
    private final Contexts contexts;
    private final Options options;
    private final Prices prices;
    private final boolean keepsActions;
    private final int width;

    /** By target and context: the next slot's row, after the moves that no outcome holds. */
    private final double[][][] ahead;

    /** V from those rows, lined up by a block's backlogs so that the loops over them read memory in order. */
    private final double[][][] lined;

    private final double[] zeros;
    private final double[] partial;
    private final double[] best;
    private final int[] chosen;

    Induction(Law law, Options options, Prices prices, boolean keepsActions) {
        this.options = options;
        this.prices = prices;
        this.keepsActions = keepsActions;
        problem = law.problem();
        contexts = law.contexts();
        width = 2 + problem.limits().size();
        ahead = new double[options.targets.size()][][];
        lined = new double[ahead.length][contexts.size()][options.blockLength];
        zeros = new double[options.blockLength];
        partial = new double[options.blockLength];
        best = new double[options.blockLength];
        chosen = new int[options.blockLength];
    }

    Score run(Layers layers) {
        double[][] rows = deadline();
        layers.accept(0, rows, new int[0][]);
        for (int slotsLeft = 1; slotsLeft <= problem.slots(); slotsLeft++) {
            lookAhead(rows);
            int size = options.live.get(slotsLeft).size();
            rows = new double[rows.length][];
            Arrays.setAll(rows, situation -> new double[size * width]);
            int[][] actions = new int[keepsActions ? rows.length : 0][size];
            for (int from = 0; from < size; from += options.blockLength) {
                Options.Block block = options.block(slotsLeft, from);
                lineUp(block);
                for (int situation = 0; situation < rows.length; situation++) {
                    Options.Option[] offered = options.bySituation[situation];
                    maximise(offered, situation % contexts.size(), block.count());
                    follow(offered, situation % contexts.size(), block, rows[situation]);
                    for (int at = 0; keepsActions && at < block.count(); at++) {
                        actions[situation][from + at] =
                                offered[chosen[at]].outcomes().action().number();
                    }
                }
            }
            layers.accept(slotsLeft, rows, actions);
        }
        double[] totals = new double[width];
        for (int joint = 0; joint < contexts.size(); joint++) {
            for (int at = 1; at < width; at++) {
                totals[at] += contexts.start()[joint] * rows[joint][at];
            }
        }
        return new Score(
                totals[1],
                Arrays.stream(totals, 2, width).map(cost -> Math.min(1, cost)).toArray());
    }

    private double[][] deadline() {
        LiveBacklogs live = options.live.get(0);
        double[][] rows = new double[options.bySituation.length][];
        for (int joint = 0; joint < contexts.size(); joint++) {
            rows[joint] = new double[live.size() * width];
            for (int index = 0; index < live.size(); index++) {
                double[] costs = problem.deadlineCosts(contexts.showing(new State(0, live.backlogs(index)), joint));
                rows[joint][index * width] = new Lagrangian(prices.multipliers()).of(0, costs);
                System.arraycopy(costs, 0, rows[joint], index * width + 2, costs.length);
            }
        }
        Arrays.setAll(rows, situation -> rows[situation % contexts.size()]);
        return rows;
    }

    private void lookAhead(double[][] rows) {
        long everMoved = 0;
        for (Options.Target target : options.targets) {
            everMoved |= target.movedUsers();
        }
        double[][][] byHistory = new double[rows.length / contexts.size()][][];
        for (int history = 0; history < byHistory.length; history++) {
            byHistory[history] = contexts.expect(
                    Arrays.copyOfRange(rows, history * contexts.size(), (history + 1) * contexts.size()), ~everMoved);
        }
        Map<Options.Target, double[][]> known = new HashMap<>();
        for (int at = 0; at < ahead.length; at++) {
            Options.Target target = options.targets.get(at);
            double[][] common = byHistory[target.history()];
            long unmoved = everMoved & ~target.movedUsers();
            ahead[at] = unmoved == 0
                    ? common
                    : known.computeIfAbsent(
                            new Options.Target(0, target.history(), unmoved),
                            unused -> contexts.expect(common, unmoved));
        }
    }

    private void lineUp(Options.Block block) {
        for (int target = 0; target < ahead.length; target++) {
            int[] after = block.after()[options.targets.get(target).delivery()];
            for (int joint = 0; joint < contexts.size(); joint++) {
                double[] row = ahead[target][joint];
                double[] values = lined[target][joint];
                for (int at = 0; at < after.length; at++) {
                    values[at] = row[after[at] * width];
                }
            }
        }
    }

    /** Outcomes are taken two at a time, the last two together with the comparison. */
    private void maximise(Options.Option[] offered, int joint, int count) {
        Arrays.fill(best, 0, count, Double.NEGATIVE_INFINITY);
        for (int option = 0; option < offered.length; option++) {
            Outcomes outcomes = offered[option].outcomes();
            int[] targets = offered[option].targets();
            double[] sums = zeros;
            for (int first = 0; first < targets.length; first += 2) {
                int second = Math.min(first + 1, targets.length - 1);
                double firstChance = outcomes.chances()[first];
                double secondChance = second == first ? 0 : outcomes.chances()[second];
                double[] firstValues = lined[targets[first]][joint + outcomes.shifts()[first]];
                double[] secondValues = lined[targets[second]][joint + outcomes.shifts()[second]];
                if (second + 1 < targets.length) {
                    sums = add(sums, firstChance, firstValues, secondChance, secondValues, count);
                } else {
                    keepBetter(
                            option,
                            prices.value(outcomes.means()),
                            sums,
                            firstChance,
                            firstValues,
                            secondChance,
                            secondValues,
                            count);
                }
            }
        }
    }

    private double[] add(
            double[] sums, double firstChance, double[] first, double secondChance, double[] second, int count) {
        double[] result = partial;
        for (int at = 0; at < count; at++) {
            result[at] = sums[at] + firstChance * first[at] + secondChance * second[at];
        }
        return result;
    }

    private void keepBetter(
            int option,
            double earned,
            double[] sums,
            double firstChance,
            double[] first,
            double secondChance,
            double[] second,
            int count) {
        double[] highest = best;
        for (int at = 0; at < count; at++) {
            double value = earned + (sums[at] + firstChance * first[at] + secondChance * second[at]);
            if (value > highest[at]) {
                highest[at] = value;
                chosen[at] = option;
            }
        }
    }

    /** Fills in the block's part of a row, a run of backlogs with the same choice at a time. */
    private void follow(Options.Option[] offered, int joint, Options.Block block, double[] row) {
        int start = block.from() * width;
        for (int from = 0, to = 0; from < block.count(); from = to) {
            for (; to < block.count() && chosen[to] == chosen[from]; to++) {
                row[start + to * width] = best[to];
            }
            Outcomes outcomes = offered[chosen[from]].outcomes();
            int[] targets = offered[chosen[from]].targets();
            for (int outcome = 0; outcome < targets.length; outcome++) {
                double chance = outcomes.chances()[outcome];
                double[] next = ahead[targets[outcome]][joint + outcomes.shifts()[outcome]];
                int[] after =
                        block.after()[options.targets.get(targets[outcome]).delivery()];
                for (int column = 1; column < width; column++) {
                    double earned = outcome == 0 ? outcomes.means()[column - 1] : 0;
                    for (int at = from; at < to; at++) {
                        row[start + at * width + column] += earned + chance * next[after[at] * width + column];
                    }
                }
            }
        }
    }
}
