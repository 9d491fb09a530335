package org.nomarl.env.internal;

import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** The second half of a slot for all users together: their processes advance independently of each other. */
public final class Arrivals {
    private Arrivals() {}

    /**
     * Visits the law of the processes' states in the slot with {@code slotsLeft} to go, given their afterstates. The
     * visitor's array is reused, and a state may be visited more than once.
     */
    public static void forEach(
            List<UserProcess> evolving, int[] after, int slotsLeft, ObjDoubleConsumer<int[]> visitor) {
        visit(evolving, after, after.clone(), slotsLeft, 1, visitor);
    }

    private static void visit(
            List<UserProcess> rest,
            int[] after,
            int[] next,
            int slotsLeft,
            double probability,
            ObjDoubleConsumer<int[]> visitor) {
        if (rest.isEmpty()) {
            visitor.accept(next, probability);
            return;
        }
        UserProcess process = rest.get(0);
        process.forEachNext(after[process.index()], slotsLeft, (state, own) -> {
            next[process.index()] = state;
            visit(rest.subList(1, rest.size()), after, next, slotsLeft, probability * own, visitor);
        });
    }
}
