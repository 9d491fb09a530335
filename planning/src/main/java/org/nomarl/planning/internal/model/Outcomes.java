package org.nomarl.planning.internal.model;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;

/**
 * The distribution of an action's outcomes, distinguished only where they affect the future. Arrays are by outcome.
 *
 * @param movedUsers a bit mask of the users whose next context is part of the outcome; the others move independently
 * @param acks a bit mask of the users who acknowledged
 * @param shifts what the moves of {@code movedUsers} add to the number of the joint context
 */
public record Outcomes(long movedUsers, long[] acks, int[] shifts, double[] probabilities) {
    static final Outcomes SURE = new Outcomes(0, new long[1], new int[1], new double[] {1});

    /** Collects outcomes, and drops those of probability 0. */
    static final class Builder {
        private final LongArrayList acks = new LongArrayList();
        private final IntArrayList shifts = new IntArrayList();
        private final DoubleArrayList probabilities = new DoubleArrayList();

        void add(long acknowledged, int shift, double probability) {
            if (probability > 0) {
                acks.add(acknowledged);
                shifts.add(shift);
                probabilities.add(probability);
            }
        }

        Outcomes build(long movedUsers) {
            return new Outcomes(movedUsers, acks.toArray(), shifts.toArray(), probabilities.toArray());
        }
    }

    /** The joint distribution of these outcomes and independent {@code other} ones. */
    Outcomes times(Outcomes other) {
        Builder both = new Builder();
        for (int mine = 0; mine < probabilities.length; mine++) {
            for (int theirs = 0; theirs < other.probabilities.length; theirs++) {
                both.add(
                        acks[mine] | other.acks[theirs],
                        shifts[mine] + other.shifts[theirs],
                        probabilities[mine] * other.probabilities[theirs]);
            }
        }
        return both.build(movedUsers | other.movedUsers);
    }
}
