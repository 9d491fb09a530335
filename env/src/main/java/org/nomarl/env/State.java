package org.nomarl.env;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The slots left and each reliable user's packets left. Immutable. */
public final class State {
    private final int slotsLeft;
    private final int[] backlog;

    public State(int slotsLeft, int... backlog) {
        this(backlog.clone(), slotsLeft);
    }

    private State(int[] backlog, int slotsLeft) {
        this.slotsLeft = slotsLeft;
        this.backlog = backlog;
    }

    static State owning(int slotsLeft, int[] backlog) {
        return new State(backlog, slotsLeft);
    }

    public int slotsLeft() {
        return slotsLeft;
    }

    public int backlog(int limit) {
        return backlog[limit];
    }

    public int[] backlogs() {
        return backlog.clone();
    }

    /** Each reliable user's cost on arriving here: 1 if the episode is over and it has packets left. */
    public double[] costs() {
        double[] costs = new double[backlog.length];
        for (int limit = 0; slotsLeft == 0 && limit < costs.length; limit++) {
            costs[limit] = backlog[limit] > 0 ? 1 : 0;
        }
        return costs;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof State state && slotsLeft == state.slotsLeft && Arrays.equals(backlog, state.backlog);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(backlog) + slotsLeft;
    }

    @Override
    public String toString() {
        return slotsLeft + " slots left and backlog " + Arrays.toString(backlog);
    }
}
