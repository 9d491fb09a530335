package org.nomarl.agents.internal.modelfree;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.internal.play.Slot;

/** Experience replay (Lin, 1992): a ring of the latest slots, without acknowledgements, that grows until full. */
public final class ReplayBuffer {
    private static final int FIXED_FIELDS = 4;
    private static final int MOST_NUMBERS = 25_000_000;

    private final Problem problem;
    private final int limits;
    private final int payloads;
    private final int features;
    private final int width;
    private final int capacity;
    /** Per slot: slots left, history, transmissions, reward, next history, costs, state, next state. */
    private float[] ring = {};

    private long added;

    public ReplayBuffer(Problem problem, int wanted) {
        limits = problem.limits().size();
        this.problem = problem;
        payloads = problem.processes().size();
        features = problem.features().size();
        width = width(problem);
        capacity = Math.min(wanted, mostSlots(problem));
    }

    private static int width(Problem problem) {
        return FIXED_FIELDS
                + problem.subchannels()
                + problem.limits().size()
                + 2 * (problem.processes().size() + problem.features().size());
    }

    public static int mostSlots(Problem problem) {
        return MOST_NUMBERS / width(problem);
    }

    public int size() {
        return (int) Math.min(added, capacity);
    }

    public void add(Slot slot) {
        int at = (int) (added++ % capacity) * width;
        if (at == ring.length) {
            ring = Arrays.copyOf(ring, Math.min(capacity * width, Math.max(1024 * width, 2 * ring.length)));
        }
        ring[at++] = (float) slot.state().slotsLeft();
        ring[at++] = (float) slot.history();
        List<Transmission> sent = slot.action().transmissions();
        for (int subchannel = 0; subchannel < problem.subchannels(); subchannel++) {
            ring[at++] =
                    (float) (subchannel < sent.size() ? sent.get(subchannel).number() : problem.actionCount());
        }
        ring[at++] = (float) slot.reward();
        ring[at++] = (float) slot.nextHistory();
        for (double cost : slot.costs()) {
            ring[at++] = (float) cost;
        }
        put(slot.state(), at);
        put(slot.next(), at + payloads + features);
    }

    private void put(State state, int start) {
        for (int at = 0; at < payloads; at++) {
            ring[start + at] = (float) state.processState(at);
        }
        for (int feature = 0; feature < features; feature++) {
            ring[start + payloads + feature] = (float) state.feature(feature);
        }
    }

    public List<Slot> draw(int count, UniformRandomProvider random) {
        // Copying all rows before decoding them lets their cache misses overlap.
        float[] rows = new float[count * width];
        for (int row = 0; row < count; row++) {
            System.arraycopy(ring, random.nextInt(size()) * width, rows, row * width, width);
        }
        List<Slot> batch = new ArrayList<>(count);
        for (int at = 0; at < rows.length; at += width) {
            int first = at + 2;
            int rest = first + problem.subchannels();
            int states = rest + 2 + limits;
            batch.add(new Slot(
                    0,
                    state((int) rows[at], rows, states),
                    (int) rows[at + 1],
                    problem.sent(subchannel -> (int) rows[first + subchannel]),
                    rows[rest],
                    doubles(rows, rest + 2, limits),
                    0,
                    state((int) rows[at] - 1, rows, states + payloads + features),
                    (int) rows[rest + 1]));
        }
        return batch;
    }

    private State state(int slotsLeft, float[] rows, int start) {
        int[] backlog = new int[payloads];
        for (int at = 0; at < payloads; at++) {
            backlog[at] = (int) rows[start + at];
        }
        State state = problem.state(slotsLeft, backlog);
        return features == 0 ? state : state.withFeatures(doubles(rows, start + payloads, features));
    }

    private static double[] doubles(float[] rows, int start, int count) {
        double[] values = new double[count];
        for (int at = 0; at < count; at++) {
            values[at] = rows[start + at];
        }
        return values;
    }

    public void save(DataOutput out) throws IOException {
        out.writeLong(added);
        Binary.write(out, ring);
    }

    public void restore(DataInput in) throws IOException {
        added = in.readLong();
        ring = Binary.readFloats(in);
    }
}
