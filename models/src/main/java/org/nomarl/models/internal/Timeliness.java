package org.nomarl.models.internal;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;

/**
 * Each reliable user's latencies and each status user's ages, from the states that a policy acts in. A message that
 * still waits ℓ slots after it arrived was not complete within ℓ, so the states alone tell. Not thread-safe.
 */
public final class Timeliness {
    private final Problem problem;

    /** {@code [reliable user][ℓ]}, the messages that still wait after ℓ slots. */
    private final double[][] waiting;

    /** {@code [status user][slot − 1]}, the sum of the ages. */
    private final double[][] ages;

    private double episodes;

    public Timeliness(Problem problem) {
        this.problem = problem;
        waiting = problem.reliableProcesses().stream()
                .map(process -> new double[process.deadline(problem.slots())])
                .toArray(double[][]::new);
        ages = new double[problem.processes().size() - waiting.length][problem.slots()];
    }

    /** Adds a state, with its probability or its number of visits. */
    public void add(State state, double weight) {
        episodes += state.slotsLeft() == problem.slots() ? weight : 0;
        for (UserProcess process : problem.processes()) {
            int at = process.index();
            if (at >= waiting.length) {
                ages[at - waiting.length][problem.slots() - state.slotsLeft()] += weight * state.of(process);
            } else if (state.of(process) != 0) {
                process.waiting(state.of(process), state.slotsLeft())
                        .forEach(message -> waiting[at][waiting[at].length - message.due()] += weight);
            }
        }
    }

    /**
     * {@code [reliable user][ℓ − 1]}, the share of its messages that are complete within ℓ slots, up to the deadline.
     * The last entry is 1 less the user's outage.
     */
    public double[][] latency(double[] outage) {
        double[][] shares = new double[waiting.length][];
        for (int user = 0; user < shares.length; user++) {
            double[] own = waiting[user];
            shares[user] = new double[own.length];
            double complete = Math.max(0, 1 - outage[user]);
            for (int slots = 1; slots <= own.length; slots++) {
                // The outage is over the mean number of messages, and a sample's number differs a little from that.
                shares[user][slots - 1] = slots == own.length || own[0] == 0
                        ? complete
                        : Math.min(complete, Math.max(0, 1 - own[slots] / own[0]));
            }
        }
        return shares;
    }

    /** {@code [status user][slot − 1]}, the mean age in each slot. */
    public double[][] agesBySlot() {
        return Arrays.stream(ages)
                .map(sums -> MathArrays.scale(1 / episodes, sums))
                .toArray(double[][]::new);
    }
}
