package org.nomarl.benchmarks;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;

/** The baseline for the solver: value iteration over every state and action, inside bisection. For two users. */
final class PapersAlgorithm {
    private static final double TOLERANCE = 1e-6;
    private static final double HIGHEST_MULTIPLIER = 1e4;

    private final boolean lastSlotFirst;
    private final int slots;
    private final int payload;
    private final double limit;
    private final int[] rates;
    private final double[] misses;
    private final double[] rewards;
    private final int[][] policy;

    /** The paper leaves the order of states open. Last slot first takes two sweeps; first slot first, one per slot. */
    PapersAlgorithm(Scenario scenario, boolean lastSlotFirst) {
        this.lastSlotFirst = lastSlotFirst;
        Problem problem = scenario.problem();
        ActionTable actions = problem.actions();
        slots = problem.slots();
        payload = problem.payloads()[0];
        limit = problem.maxOutages()[0];
        rates = new int[actions.size()];
        misses = new double[actions.size()];
        rewards = new double[actions.size()];
        policy = new int[slots + 1][payload + 1];
        double[] failures = new Receiver(scenario).failureProbabilities();
        for (int action = 0; action < actions.size(); action++) {
            int reliable = actions.user(action, 0) == problem.userOfLimit(0) ? 0 : 1;
            rates[action] = actions.rate(action, reliable);
            misses[action] = failures[2 * action + reliable];
            rewards[action] = actions.rate(action, 1 - reliable) * (1 - failures[2 * action + 1 - reliable]);
        }
    }

    /** Returns λ*. */
    double solve() {
        double low = 0;
        double high = HIGHEST_MULTIPLIER;
        while (high - low > TOLERANCE) {
            double middle = (low + high) / 2;
            iterateValues(middle);
            if (outage() > limit) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    /** Sweeps the states until no value changes. */
    private void iterateValues(double multiplier) {
        double[][] values = new double[slots + 1][payload + 1];
        Arrays.setAll(values[0], backlog -> multiplier * (limit - (backlog > 0 ? 1 : 0)));
        for (double change = 1; change > TOLERANCE; ) {
            change = 0;
            for (int turn = 0; turn < slots; turn++) {
                int slotsLeft = lastSlotFirst ? turn + 1 : slots - turn;
                for (int backlog = 0; backlog <= payload; backlog++) {
                    double best = improve(slotsLeft, backlog, values[slotsLeft - 1]);
                    change = Math.max(change, Math.abs(best - values[slotsLeft][backlog]));
                    values[slotsLeft][backlog] = best;
                }
            }
        }
    }

    private double improve(int slotsLeft, int backlog, double[] ahead) {
        double best = Double.NEGATIVE_INFINITY;
        for (int action = 0; action < rates.length; action++) {
            double value = rewards[action] + expected(action, backlog, ahead);
            if (value > best) {
                best = value;
                policy[slotsLeft][backlog] = action;
            }
        }
        return best;
    }

    private double expected(int action, int backlog, double[] ahead) {
        return misses[action] * ahead[backlog] + (1 - misses[action]) * ahead[Math.max(0, backlog - rates[action])];
    }

    private double outage() {
        double[] outages = IntStream.rangeClosed(0, payload)
                .mapToDouble(backlog -> backlog > 0 ? 1 : 0)
                .toArray();
        for (int slotsLeft = 1; slotsLeft <= slots; slotsLeft++) {
            for (int backlog = payload; backlog > 0; backlog--) {
                outages[backlog] = expected(policy[slotsLeft][backlog], backlog, outages);
            }
        }
        return outages[payload];
    }
}
