package org.nomarl.planning.internal.model;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;

/**
 * What an action can do to the future. The three arrays run over its outcomes, which tell apart only what bears on that.
 *
 * @param movedUsers as bits, the users whose next context is part of an outcome; the others' moves are independent of it
 * @param acks the users who acknowledged, as bits
 * @param shifts how far those users' moves take the joint context
 */
public record Outcomes(long movedUsers, long[] acks, int[] shifts, double[] chances) {
    static final Outcomes SURE = new Outcomes(0, new long[1], new int[1], new double[] {1});

    /** Collects outcomes, and drops those without a chance. */
    static final class Builder {
        private final LongArrayList acks = new LongArrayList();
        private final IntArrayList shifts = new IntArrayList();
        private final DoubleArrayList chances = new DoubleArrayList();

        void add(long acknowledged, int shift, double chance) {
            if (chance > 0) {
                acks.add(acknowledged);
                shifts.add(shift);
                chances.add(chance);
            }
        }

        Outcomes build(long movedUsers) {
            return new Outcomes(movedUsers, acks.toArray(), shifts.toArray(), chances.toArray());
        }
    }

    /** These together with independent ones. */
    Outcomes times(Outcomes other) {
        Builder both = new Builder();
        for (int mine = 0; mine < chances.length; mine++) {
            for (int theirs = 0; theirs < other.chances.length; theirs++) {
                both.add(
                        acks[mine] | other.acks[theirs],
                        shifts[mine] + other.shifts[theirs],
                        chances[mine] * other.chances[theirs]);
            }
        }
        return both.build(movedUsers | other.movedUsers);
    }
}
