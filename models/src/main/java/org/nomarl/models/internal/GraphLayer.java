package org.nomarl.models.internal;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/** The nodes of one slot in a {@link PolicyGraph}, and their edges to the next. */
final class GraphLayer {
    private final int limits;
    private final LongIntHashMap nodeOfKey = new LongIntHashMap();
    private final IntArrayList backlogs = new IntArrayList();
    private final IntArrayList histories = new IntArrayList();
    private final DoubleArrayList masses = new DoubleArrayList();
    private final IntArrayList actions = new IntArrayList();
    private final IntArrayList branchings = new IntArrayList();
    private final IntArrayList firstEdges = new IntArrayList();
    private final IntArrayList patterns = new IntArrayList();
    private final IntArrayList targets = new IntArrayList();
    private double[] samplingWeights = {};

    GraphLayer(int limits) {
        this.limits = limits;
    }

    /** Adds probability to a state, and returns its node. */
    int add(int[] backlog, int history, double mass) {
        long key = history;
        for (int packets : backlog) {
            key = key * 0x9E3779B97F4A7C15L + packets;
        }
        int node = nodeOfKey.getOrDefault(key, -1);
        // A state can hold more than a key's 64 bits, so on a clash the next key is tried.
        while (node >= 0 && !holds(node, backlog, history)) {
            node = nodeOfKey.getOrDefault(++key, -1);
        }
        if (node < 0) {
            node = size();
            nodeOfKey.put(key, node);
            backlogs.add(backlog);
            histories.add(history);
            masses.add(0);
        }
        masses.buffer[node] += mass;
        return node;
    }

    private boolean holds(int node, int[] backlog, int history) {
        return histories.get(node) == history
                && Arrays.equals(backlogs.buffer, node * limits, (node + 1) * limits, backlog, 0, limits);
    }

    /** Ends the adding. Past {@code widest} nodes, light ones are sampled and the survivors weighted up. */
    void close(int widest, UniformRandomProvider random) {
        nodeOfKey.release();
        if (size() <= widest) {
            return;
        }
        double[] ascending = masses.toArray();
        Arrays.sort(ascending);
        for (int at = 1; at < ascending.length; at++) {
            ascending[at] += ascending[at - 1];
        }
        int light = size();
        while (size() - light < widest - 1
                && ascending[light - 1] - ascending[light - 2] > ascending[light - 1] / (widest - size() + light)) {
            light--;
        }
        double floor = ascending[light - 1] / (widest - size() + light);
        double credit = random.nextDouble();
        samplingWeights = new double[size()];
        for (int node = 0; node < size(); node++) {
            double survival = Math.min(1, masses.get(node) / floor);
            credit += survival;
            if (credit >= 1) {
                credit--;
                samplingWeights[node] = 1 / survival;
            }
        }
    }

    /** Records the next node's decision; its edges follow. */
    void decide(int action, int branching) {
        actions.add(action);
        branchings.add(branching);
        firstEdges.add(targets.size());
    }

    void addEdge(int pattern, int target) {
        patterns.add(pattern);
        targets.add(target);
    }

    int size() {
        return histories.size();
    }

    double samplingWeight(int node) {
        return samplingWeights.length == 0 ? 1 : samplingWeights[node];
    }

    boolean isDropped(int node) {
        return samplingWeight(node) == 0;
    }

    double mass(int node) {
        return masses.get(node) * samplingWeight(node);
    }

    int[] backlog(int node) {
        return Arrays.copyOfRange(backlogs.buffer, node * limits, (node + 1) * limits);
    }

    boolean hasPacketsLeft(int node, int limit) {
        return backlogs.get(node * limits + limit) > 0;
    }

    int history(int node) {
        return histories.get(node);
    }

    int action(int node) {
        return actions.get(node);
    }

    int branching(int node) {
        return branchings.get(node);
    }

    int firstEdge(int node) {
        return node == size() ? targets.size() : firstEdges.get(node);
    }

    int pattern(int edge) {
        return patterns.get(edge);
    }

    int target(int edge) {
        return targets.get(edge);
    }
}
