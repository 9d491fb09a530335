package org.nomarl.agents.internal.modelbased;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.documents.Binary;

/** The latest episodes' features, each as {@code [slotsLeft * features + feature]}. Actions do not affect them. */
final class FeatureTrails {
    private static final int MOST_NUMBERS = 2_000_000;

    private final int slots;
    private final int features;
    private final int capacity;
    private final Map<Integer, float[]> unfinished = new HashMap<>();
    private final List<float[]> trails = new ArrayList<>();
    private long added;

    FeatureTrails(Problem problem) {
        slots = problem.slots();
        features = problem.features().size();
        capacity = Math.max(1, MOST_NUMBERS / (slots + 1) / Math.max(1, features));
    }

    void add(int lane, State state, State next) {
        if (state.slotsLeft() == slots) {
            unfinished.put(lane, new float[(slots + 1) * features]);
        }
        float[] trail = requireNonNull(unfinished.get(lane));
        for (int feature = 0; feature < features; feature++) {
            trail[state.slotsLeft() * features + feature] = (float) state.feature(feature);
            trail[next.slotsLeft() * features + feature] = (float) next.feature(feature);
        }
        if (next.slotsLeft() == 0) {
            keep(trail);
        }
    }

    int size() {
        return trails.size();
    }

    float[] draw(UniformRandomProvider random) {
        return trails.get(random.nextInt(trails.size()));
    }

    State showing(State state, float[] trail) {
        double[] values = new double[features];
        for (int feature = 0; feature < features; feature++) {
            values[feature] = trail[state.slotsLeft() * features + feature];
        }
        return state.withFeatures(values);
    }

    void save(DataOutput out) throws IOException {
        out.writeLong(added);
        for (float[] trail : trails) {
            Binary.write(out, trail);
        }
    }

    void restore(DataInput in) throws IOException {
        added = in.readLong();
        while (trails.size() < Math.min(added, capacity)) {
            trails.add(Binary.readFloats(in));
        }
    }

    void addAll(FeatureTrails other) {
        other.trails.forEach(this::keep);
    }

    private void keep(float[] trail) {
        if (trails.size() < capacity) {
            trails.add(trail);
        }
        trails.set((int) (added++ % capacity), trail);
    }
}
