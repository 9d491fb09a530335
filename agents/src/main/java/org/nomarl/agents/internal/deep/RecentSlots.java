package org.nomarl.agents.internal.deep;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.internal.AckPatterns;

/** The latest slots, in a ring of primitive values. */
final class RecentSlots {
    private static final int FIXED_FIELDS = 4;

    private final Problem problem;
    private final int capacity;
    private final int width;
    private int[] ring;
    private long added;

    RecentSlots(Problem problem, int capacity) {
        this.problem = problem;
        this.capacity = capacity;
        width = FIXED_FIELDS + problem.limitCount();
        ring = new int[capacity * width];
    }

    int size() {
        return (int) Math.min(added, capacity);
    }

    void add(AckedSlot sample) {
        int at = (int) (added++ % capacity) * width;
        ring[at] = sample.state().slotsLeft();
        ring[at + 1] = sample.history();
        ring[at + 2] = sample.action();
        ring[at + 3] = AckPatterns.of(problem.actions(), sample.action(), sample.acks());
        for (int limit = 0; limit < problem.limitCount(); limit++) {
            ring[at + FIXED_FIELDS + limit] = sample.state().backlog(limit);
        }
    }

    AckedSlot draw(UniformRandomProvider random) {
        int at = random.nextInt(size()) * width;
        return new AckedSlot(
                new State(ring[at], Arrays.copyOfRange(ring, at + FIXED_FIELDS, at + width)),
                ring[at + 1],
                ring[at + 2],
                AckPatterns.acks(problem.actions(), ring[at + 2], ring[at + 3]));
    }

    void save(DataOutput out) throws IOException {
        out.writeLong(added);
        Binary.write(out, ring);
    }

    void restore(DataInput in) throws IOException {
        added = in.readLong();
        ring = Binary.readInts(in);
    }
}
