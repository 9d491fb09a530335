package org.nomarl.agents.internal.deep;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.Transition;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.documents.Binary;

/** The latest transitions, in a ring of numbers that grows until it is full. */
final class TransitionBuffer {
    private static final int FIXED_FIELDS = 5;
    private static final int MOST_NUMBERS = 25_000_000;

    private final int limits;
    private final int features;
    private final int width;
    private final int capacity;
    private float[] ring = {};
    private long added;

    TransitionBuffer(Problem problem, int wanted) {
        limits = problem.limitCount();
        features = problem.features().size();
        width = FIXED_FIELDS + 3 * limits + 2 * features;
        capacity = Math.min(wanted, MOST_NUMBERS / width);
    }

    int size() {
        return (int) Math.min(added, capacity);
    }

    void add(Transition transition) {
        int at = (int) (added++ % capacity) * width;
        if (at == ring.length) {
            ring = Arrays.copyOf(ring, Math.min(capacity * width, Math.max(1024 * width, 2 * ring.length)));
        }
        ring[at++] = (float) transition.state().slotsLeft();
        ring[at++] = (float) transition.history();
        ring[at++] = (float) transition.action();
        ring[at++] = (float) transition.reward();
        ring[at++] = (float) transition.nextHistory();
        for (double cost : transition.costs()) {
            ring[at++] = (float) cost;
        }
        put(transition.state(), at);
        put(transition.next(), at + limits + features);
    }

    private void put(State state, int start) {
        for (int limit = 0; limit < limits; limit++) {
            ring[start + limit] = (float) state.backlog(limit);
        }
        for (int feature = 0; feature < features; feature++) {
            ring[start + limits + feature] = (float) state.feature(feature);
        }
    }

    List<Transition> draw(int count, UniformRandomProvider random) {
        // Copying first lets the processor wait for many rows at once.
        float[] rows = new float[count * width];
        for (int row = 0; row < count; row++) {
            System.arraycopy(ring, random.nextInt(size()) * width, rows, row * width, width);
        }
        List<Transition> batch = new ArrayList<>(count);
        for (int at = 0; at < rows.length; at += width) {
            int states = at + FIXED_FIELDS + limits;
            batch.add(new Transition(
                    0,
                    state((int) rows[at], rows, states),
                    (int) rows[at + 1],
                    (int) rows[at + 2],
                    rows[at + 3],
                    doubles(rows, at + FIXED_FIELDS, limits),
                    0,
                    state((int) rows[at] - 1, rows, states + limits + features),
                    (int) rows[at + 4]));
        }
        return batch;
    }

    private State state(int slotsLeft, float[] rows, int start) {
        int[] backlog = new int[limits];
        for (int limit = 0; limit < limits; limit++) {
            backlog[limit] = (int) rows[start + limit];
        }
        State state = new State(slotsLeft, backlog);
        return features == 0 ? state : state.withFeatures(doubles(rows, start + limits, features));
    }

    private static double[] doubles(float[] rows, int start, int count) {
        double[] values = new double[count];
        for (int at = 0; at < count; at++) {
            values[at] = rows[start + at];
        }
        return values;
    }

    void save(DataOutput out) throws IOException {
        out.writeLong(added);
        Binary.write(out, ring);
    }

    void restore(DataInput in) throws IOException {
        added = in.readLong();
        ring = Binary.readFloats(in);
    }
}
