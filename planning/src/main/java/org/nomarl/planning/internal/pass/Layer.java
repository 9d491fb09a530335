package org.nomarl.planning.internal.pass;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Arrivals;
import org.nomarl.env.internal.Interruption;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.StochasticPolicy;
import org.nomarl.planning.internal.model.AckModel;

/** The states of one slot that a policy is known to reach, called nodes, with its action in each joint context. */
final class Layer {
    /** The action taken in a node, with the successor node for each set of acknowledgements seen so far. */
    static final class Decision {
        /** The action's probability, and the decision for the rest of it. They are 1 and null unless the policy is stochastic. */
        final double share;

        final @Nullable Decision otherwise;
        private final JointAction action;

        /** {@code [2 * i]} is a bit mask of acknowledgements, and {@code [2 * i + 1]} its successor node. */
        private long[] known = new long[4];

        private int length;

        Decision(JointAction action) {
            this(action, 1, null);
        }

        Decision(JointAction action, double share, @Nullable Decision otherwise) {
            this.action = action;
            this.share = share;
            this.otherwise = otherwise;
        }

        JointAction action() {
            return action;
        }

        /** The successor node after these acknowledgements, or -1 if they have not been seen. */
        int target(long acks) {
            for (int at = 0; at < length; at += 2) {
                if (known[at] == acks) {
                    return (int) known[at + 1];
                }
            }
            return -1;
        }

        void add(long acks, int target) {
            known = length < known.length ? known : Arrays.copyOf(known, 2 * length);
            known[length++] = acks;
            known[length++] = target;
        }
    }

    private static final int MOST_STATES_AT_ONCE = 1 << 16;

    final int slotsLeft;
    private final Problem problem;
    private final int payloads;

    /** By node of a layer of afterstates, where it leads once that has been asked. */
    private final List<Successors> successors = new ArrayList<>();

    private final LongIntHashMap nodeOfKey = new LongIntHashMap();
    private final IntArrayList backlogs = new IntArrayList();
    private final IntArrayList histories = new IntArrayList();

    /** {@code [node * contexts + context]}, an index that is called a place and that probability masses share. */
    private @Nullable Decision[] decisions = {};

    private double @Nullable [] samplingWeights;

    Layer(Problem problem, int slotsLeft) {
        this.problem = problem;
        this.slotsLeft = slotsLeft;
        payloads = problem.processes().size();
    }

    /** The nodes of the next slot that an afterstate leads to, with their probabilities. */
    record Successors(IntArrayList nodes, DoubleArrayList probabilities) {}

    Successors successors(int node, Layer next) {
        for (int known = successors.size(); known <= node; known++) {
            Successors found = new Successors(new IntArrayList(), new DoubleArrayList());
            int history = history(known);
            Arrivals.forEach(problem.evolving(), backlogs(known), next.slotsLeft, (states, probability) -> {
                found.nodes().add(next.node(states, history));
                found.probabilities().add(probability);
            });
            successors.add(found);
        }
        return successors.get(node);
    }

    /** What the process charges for this node, as an afterstate. */
    double cost(int node, UserProcess process) {
        return slotsLeft > problem.slots()
                ? 0
                : process.cost(backlogs.get(node * payloads + process.index()), slotsLeft);
    }

    int node(int[] backlog, int history) {
        long key = history;
        for (int packets : backlog) {
            key = key * 0x9E3779B97F4A7C15L + packets;
        }
        int node = nodeOfKey.getOrDefault(key, -1);
        // The key is a hash of the state, so collisions are resolved by trying the next key.
        while (node >= 0 && !holds(node, backlog, history)) {
            node = nodeOfKey.getOrDefault(++key, -1);
        }
        if (node < 0) {
            node = size();
            nodeOfKey.put(key, node);
            backlogs.add(backlog);
            histories.add(history);
        }
        return node;
    }

    private boolean holds(int node, int[] backlog, int history) {
        return histories.get(node) == history
                && Arrays.equals(backlogs.buffer, node * payloads, (node + 1) * payloads, backlog, 0, payloads);
    }

    int size() {
        return histories.size();
    }

    int[] backlogs(int node) {
        return Arrays.copyOfRange(backlogs.buffer, node * payloads, (node + 1) * payloads);
    }

    State state(int node) {
        return problem.state(slotsLeft, backlogs(node));
    }

    int history(int node) {
        return histories.get(node);
    }

    Decision decision(int place) {
        return requireNonNull(decisions[place]);
    }

    /** Asks the policy for its action in every place that has positive probability and no decision yet. */
    void decide(Policy policy, AckModel model, double[] masses) {
        if (decisions.length < masses.length) {
            decisions = Arrays.copyOf(decisions, masses.length);
        }
        IntArrayList places = new IntArrayList();
        for (int place = 0; place < masses.length; place++) {
            if (masses[place] > 0 && decisions[place] == null) {
                places.add(place);
            }
            if (places.size() == MOST_STATES_AT_ONCE || (place + 1 == masses.length && !places.isEmpty())) {
                ask(policy, model, places.toArray());
                places.clear();
            }
        }
    }

    private void ask(Policy policy, AckModel model, int[] places) {
        Interruption.check();
        int contexts = model.contexts().size();
        State[] states = new State[places.length];
        int[] codes = new int[places.length];
        Arrays.setAll(states, at -> model.contexts().showing(state(places[at] / contexts), places[at] % contexts));
        Arrays.setAll(codes, at -> history(places[at] / contexts));
        if (policy instanceof StochasticPolicy stochastic) {
            List<Map<JointAction, Double>> probabilities = stochastic.probabilities(states);
            for (int at = 0; at < places.length; at++) {
                int place = places[at];
                probabilities
                        .get(at)
                        .forEach((action, share) -> decisions[place] = new Decision(action, share, decisions[place]));
            }
            return;
        }
        JointAction[] actions = policy.choose(model.problem(), states, codes);
        Map<JointAction, Decision> ofNode = new HashMap<>();
        for (int at = 0; at < places.length; at++) {
            if (at > 0 && places[at] / contexts != places[at - 1] / contexts) {
                ofNode.clear();
            }
            decisions[places[at]] = model.contexts().size() == 1
                    ? new Decision(actions[at])
                    : ofNode.computeIfAbsent(actions[at], Decision::new);
        }
    }

    /** Resamples down to about {@code widest} nodes without bias. Later calls reuse the first call's sample. */
    void thin(double[] masses, int widest, UniformRandomProvider random) {
        if (samplingWeights == null) {
            samplingWeights =
                    size() <= widest || masses.length > size() ? new double[0] : sample(masses, widest, random);
        }
        for (int node = 0; node < Math.min(masses.length, samplingWeights.length); node++) {
            masses[node] *= samplingWeights[node];
        }
    }

    /** Keeps heavy nodes and samples light ones systematically (Fearnhead and Clifford, 2003). Returns weights. */
    private static double[] sample(double[] masses, int widest, UniformRandomProvider random) {
        int size = masses.length;
        double[] ascending = masses.clone();
        Arrays.sort(ascending);
        for (int at = 1; at < size; at++) {
            ascending[at] += ascending[at - 1];
        }
        int light = size;
        while (size - light < widest - 1
                && ascending[light - 1] - ascending[light - 2] > ascending[light - 1] / (widest - size + light)) {
            light--;
        }
        double floor = ascending[light - 1] / (widest - size + light);
        double credit = random.nextDouble();
        double[] weights = new double[size];
        for (int node = 0; node < size; node++) {
            double survival = Math.min(1, masses[node] / floor);
            credit += survival;
            if (credit >= 1) {
                credit--;
                weights[node] = 1 / survival;
            }
        }
        return weights;
    }
}
