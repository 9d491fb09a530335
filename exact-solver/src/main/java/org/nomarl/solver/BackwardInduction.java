package org.nomarl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.nomarl.env.StateSpace;
import org.nomarl.models.Score;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.MissRates;

/** One backward pass for given multipliers, and a forward pass for its policy's score. One thread's workspace. */
final class BackwardInduction implements Induction {
    /** Below this many state-action pairs, a pass is over before another thread wakes. */
    private static final long LEAST_PARALLEL_WORK = 200_000;

    /** States are handled in blocks that stay in the processor's first-level cache. */
    private static final int BLOCK = 1024;

    private final Dynamics dynamics;
    private final StateSpace states;
    private final int width;
    private final int[] chosen;
    private final int[][] indexAfter;
    private final double[][] valueAfter;
    private final double[] candidate;
    private final double[] best;
    private final int[] bestMove;
    private double[] ahead;
    private double[] current;

    BackwardInduction(Dynamics dynamics) {
        this.dynamics = dynamics;
        states = dynamics.states;
        width = states.layerSize();
        int block = Math.min(BLOCK, width);
        chosen = new int[states.size()];
        indexAfter = new int[dynamics.outcomes.size()][block];
        valueAfter = new double[dynamics.outcomes.size()][block];
        candidate = new double[block];
        best = new double[block];
        bestMove = new int[block];
        ahead = new double[width];
        current = new double[width];
    }

    @Override
    public int usefulActionCount() {
        return dynamics.moves.length;
    }

    @Override
    public Optional<Induction> helper() {
        return (long) states.size() * dynamics.moves.length >= LEAST_PARALLEL_WORK
                ? Optional.of(new BackwardInduction(dynamics))
                : Optional.empty();
    }

    Regret regret(Prices prices, MissRates missRates) {
        List<double[]> values = new ArrayList<>();
        induct(prices, layer -> values.add(layer.clone()));
        return new Regret(dynamics, missRates, prices.multipliers(), values);
    }

    @Override
    public Column solve(Prices prices) {
        induct(prices, values -> {});
        return new Column(prices, score());
    }

    @Override
    public TablePolicy policy(Prices prices) {
        induct(prices, values -> {});
        int[] actions = new int[states.size()];
        for (int slotsLeft = 1; slotsLeft <= dynamics.problem.slots(); slotsLeft++) {
            int start = (slotsLeft - 1) * width;
            int lost = dynamics.lostFrom(slotsLeft);
            for (int index = 0; index < width; index++) {
                actions[start + index] = index < lost
                        ? dynamics.moves[chosen[start + index]].action()
                        : actions[start + index % dynamics.slab];
            }
        }
        return new TablePolicy(states, actions);
    }

    /** Hands over each layer's values, from no slots left up; they hold for states that can be reached and won. */
    private void induct(Prices prices, Consumer<double[]> layers) {
        for (int index = 0; index < width; index++) {
            ahead[index] = 0;
            for (int limit = 0; limit < prices.multipliers().length; limit++) {
                ahead[index] -= states.backlog(index, limit) > 0 ? prices.multipliers()[limit] : 0;
            }
        }
        layers.accept(ahead);
        for (int slotsLeft = 1; slotsLeft <= dynamics.problem.slots(); slotsLeft++) {
            int live = dynamics.liveFrom(slotsLeft);
            int lost = dynamics.lostFrom(slotsLeft);
            if (live > dynamics.slab) {
                maximise(slotsLeft, 0, dynamics.slab, prices.rewardWeight());
            }
            maximise(slotsLeft, live > dynamics.slab ? live : 0, lost, prices.rewardWeight());
            for (int index = lost; index < dynamics.lostFrom(slotsLeft + 1); index++) {
                current[index] = current[index % dynamics.slab] - prices.multipliers()[0];
            }
            swapLayers();
            layers.accept(ahead);
        }
    }

    private void swapLayers() {
        double[] spare = ahead;
        ahead = current;
        current = spare;
    }

    private void maximise(int slotsLeft, int from, int to, double rewardWeight) {
        for (int start = from; start < to; start += BLOCK) {
            int count = Math.min(BLOCK, to - start);
            gather(start, count);
            Arrays.fill(best, 0, count, Double.NEGATIVE_INFINITY);
            for (int move = 0; move < dynamics.moves.length; move++) {
                expect(dynamics.moves[move], rewardWeight, count);
                keepBetter(move, count);
            }
            System.arraycopy(best, 0, current, start, count);
            System.arraycopy(bestMove, 0, chosen, (slotsLeft - 1) * width + start, count);
        }
    }

    /** Lines up the values after each outcome, so that the loops over states read memory in order and vectorise. */
    private void gather(int start, int count) {
        for (int at = 0; at < count; at++) {
            indexAfter[0][at] = start + at;
        }
        System.arraycopy(ahead, start, valueAfter[0], 0, count);
        for (int outcome = 1; outcome < valueAfter.length; outcome++) {
            int[] before = indexAfter[dynamics.outcomes.get(outcome).parent()];
            int[] delivery = dynamics.outcomes.get(outcome).delivery();
            int[] indices = indexAfter[outcome];
            double[] values = valueAfter[outcome];
            for (int at = 0; at < count; at++) {
                indices[at] = delivery[before[at]];
                values[at] = ahead[indices[at]];
            }
        }
    }

    private void expect(Dynamics.Move move, double rewardWeight, int count) {
        double reward = rewardWeight * move.reward();
        int[] outcomes = move.outcomes();
        double[] chances = move.chances();
        Arrays.fill(candidate, 0, count, reward);
        if (outcomes.length == 1) {
            addPair(1, valueAfter[0], 0, valueAfter[0], count);
        }
        for (int at = 0; at + 1 < outcomes.length; at += 2) {
            addPair(chances[at], valueAfter[outcomes[at]], chances[at + 1], valueAfter[outcomes[at + 1]], count);
        }
    }

    private void addPair(double firstChance, double[] first, double secondChance, double[] second, int count) {
        double[] sums = candidate;
        for (int at = 0; at < count; at++) {
            sums[at] += firstChance * first[at] + secondChance * second[at];
        }
    }

    private void keepBetter(int move, int count) {
        for (int at = 0; at < count; at++) {
            if (candidate[at] > best[at]) {
                best[at] = candidate[at];
                bestMove[at] = move;
            }
        }
    }

    private Score score() {
        double[] outage = new double[dynamics.problem.limitCount()];
        double throughput = 0;
        Arrays.fill(current, 0);
        Arrays.fill(ahead, 0);
        current[width - 1] = 1;
        int top = width;
        for (int slotsLeft = dynamics.problem.slots(); slotsLeft > 0; slotsLeft--) {
            int lost = dynamics.lostFrom(slotsLeft);
            for (int index = lost; index < top; index++) {
                outage[0] += current[index];
                current[index % dynamics.slab] += current[index];
                current[index] = 0;
            }
            top = lost;
            throughput += push(slotsLeft, 0, dynamics.slab) + push(slotsLeft, dynamics.liveFrom(slotsLeft), lost);
            swapLayers();
        }
        for (int index = 0; index < top; index++) {
            for (int limit = 0; current[index] > 0 && limit < outage.length; limit++) {
                outage[limit] += states.backlog(index, limit) > 0 ? current[index] : 0;
            }
        }
        Arrays.setAll(outage, limit -> Math.min(1, outage[limit]));
        return new Score(throughput, outage);
    }

    /** Moves the probability of these states one slot on, and returns the reward it earns. */
    private double push(int slotsLeft, int from, int to) {
        double reward = 0;
        for (int index = from; index < to; index++) {
            double mass = current[index];
            current[index] = 0;
            // Denormal numbers are slow, and far below any outage of interest.
            if (mass > 1e-280) {
                Dynamics.Move move = dynamics.moves[chosen[(slotsLeft - 1) * width + index]];
                reward += mass * move.reward();
                for (int at = 0; at < move.outcomes().length; at++) {
                    ahead[dynamics.after(move.outcomes()[at], index)] += mass * move.chances()[at];
                }
            }
        }
        return reward;
    }
}
