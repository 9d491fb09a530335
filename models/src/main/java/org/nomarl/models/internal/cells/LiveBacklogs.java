package org.nomarl.models.internal.cells;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.env.User;

/** The backlogs worth planning for: those that can be reached, where all that can no longer fit count as one. */
public final class LiveBacklogs {
    private final Problem problem;
    private final StateSpace states;

    LiveBacklogs(Problem problem, StateSpace states) {
        this.problem = problem;
        this.states = states;
    }

    /** Their number over all slots. */
    public static double count(Problem problem) {
        return IntStream.rangeClosed(1, problem.slots())
                .mapToDouble(slotsLeft -> IntStream.range(0, problem.limitCount())
                        .mapToDouble(
                                limit -> highest(problem, limit, slotsLeft) - lowest(problem, limit, slotsLeft) + 1)
                        .reduce(1, (product, size) -> product * size))
                .sum();
    }

    private static int highest(Problem problem, int limit, int slotsLeft) {
        User user = problem.reliableUser(limit);
        return (int) Math.min(user.packets(), (long) user.maxRate() * slotsLeft + 1);
    }

    private static int lowest(Problem problem, int limit, int slotsLeft) {
        User user = problem.reliableUser(limit);
        return (int) Math.min(
                highest(problem, limit, slotsLeft),
                Math.max(0, user.packets() - (long) user.maxRate() * (problem.slots() - slotsLeft)));
    }

    /** Their indices, with the first {@code early} limits as they are before a slot and the others as they are after it. */
    int[] indices(int slotsLeft, int early) {
        int[] indices = {0};
        for (int limit = 0; limit < problem.limitCount(); limit++) {
            int slots = limit < early ? slotsLeft : slotsLeft - 1;
            int lowest = lowest(problem, limit, slots);
            int highest = highest(problem, limit, slots);
            int stride = states.stride(limit);
            indices = Arrays.stream(indices)
                    .flatMap(index -> IntStream.rangeClosed(lowest, highest).map(backlog -> index + backlog * stride))
                    .toArray();
        }
        return indices;
    }

    /** The live index that stands for this one after a delivery to one limit, with this many slots then left. */
    int after(int index, int limit, int packets, int slotsLeft) {
        int backlog = states.backlog(index, limit);
        int left = Math.max(
                lowest(problem, limit, slotsLeft), Math.min(highest(problem, limit, slotsLeft), backlog - packets));
        return index + (left - backlog) * states.stride(limit);
    }

    int standIn(int index, int slotsLeft) {
        int live = index;
        for (int limit = 0; limit < problem.limitCount(); limit++) {
            live = after(live, limit, 0, slotsLeft);
        }
        return live;
    }
}
