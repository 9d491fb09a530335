package org.nomarl.env;

import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.UserProcess;

/** Numbers the states of a problem that is small enough for tables: a layer of backlogs for each slot. */
public final class StateSpace {
    private final Problem problem;
    private final int slots;
    private final int[] sizes;
    private final int[] strides;
    private final int layerSize;

    /** Refuses a problem that does not {@link #fits fit}, before anything is allocated. */
    public StateSpace(Problem problem) {
        check(problem);
        this.problem = problem;
        slots = problem.slots();
        sizes = problem.processes().stream().mapToInt(UserProcess::states).toArray();
        strides = new int[sizes.length];
        int stride = 1;
        for (int limit = sizes.length - 1; limit >= 0; limit--) {
            strides[limit] = stride;
            stride *= sizes[limit];
        }
        layerSize = stride;
    }

    /** Refuses a problem that does not {@link #fits fit}. */
    public static void check(Problem problem) {
        if (!fits(problem)) {
            throw new InvalidInputException(
                    "the scenario has " + Numbers.count(problem.stateCount())
                            + " states, and a table holds at most " + Numbers.count(SizeLimits.TABLE_STATES)
                            + "; use DQN (train --agent dqn), the per-user form or 'solve --method priced', which need no such table");
        }
    }

    public static boolean fits(Problem problem) {
        return problem.stateCount() <= SizeLimits.TABLE_STATES;
    }

    public int size() {
        return slots * layerSize;
    }

    /** The number of backlog combinations. The last one has every payload still whole. */
    public int layerSize() {
        return layerSize;
    }

    /** How far the index moves for one packet of this reliable user. */
    public int stride(int limit) {
        return strides[limit];
    }

    public int backlog(int index, int limit) {
        return index / strides[limit] % sizes[limit];
    }

    public int index(State state) {
        int index = (state.slotsLeft() - 1) * layerSize;
        for (int limit = 0; limit < strides.length; limit++) {
            index += state.of(problem.processes().get(limit)) * strides[limit];
        }
        return index;
    }

    public State state(int index) {
        int[] backlog = new int[strides.length];
        for (int limit = 0; limit < backlog.length; limit++) {
            backlog[limit] = backlog(index, limit);
        }
        return problem.state(index / layerSize + 1, backlog);
    }
}
