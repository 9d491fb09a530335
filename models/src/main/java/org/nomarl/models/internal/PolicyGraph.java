package org.nomarl.models.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;

/**
 * The states that a policy reaches, slot by slot, with an edge for each pattern of acknowledgements. Probability is
 * pushed through it by sums of positive terms only, so a tiny outage keeps its relative precision.
 */
public final class PolicyGraph {
    /** Receives a state in which the policy acts, with the probability of being there. */
    public interface Visitor {
        void accept(State state, int action, double probability);
    }

    /** Receives part of a derivative with respect to one transmission's miss rate. */
    public interface Slopes {
        void add(int action, int position, double slope);
    }

    /** Selects throughput, in place of a limit's outage, in {@link #slopes}. */
    public static final int THROUGHPUT = -1;

    private final Problem problem;
    private final ActionTable actions;
    private final MissRates builtWith;
    private final List<GraphLayer> layers = new ArrayList<>();

    private PolicyGraph(
            Problem problem, History history, Policy policy, MissRates missRates, boolean everyOutcome, int widest) {
        this.problem = problem;
        actions = problem.actions();
        builtWith = missRates;
        GraphLayer layer = new GraphLayer(problem.limitCount());
        layer.add(problem.payloads(), 0, 1);
        UniformRandomProvider random = Seeds.stream(0);
        for (int slotsLeft = problem.slots(); slotsLeft > 0; slotsLeft--) {
            layer.close(widest, random);
            layers.add(layer);
            layer = expand(layer, slotsLeft, history, policy, everyOutcome);
        }
        layer.close(Integer.MAX_VALUE, random);
        layers.add(layer);
    }

    /** Every state that has a chance under these rates. */
    public static PolicyGraph of(Problem problem, History history, Policy policy, MissRates missRates) {
        return new PolicyGraph(problem, history, policy, missRates, false, Integer.MAX_VALUE);
    }

    /** Keeps about {@code widest} states a slot by unbiased sampling, and is exact where there are no more. */
    public static PolicyGraph sampled(
            Problem problem, History history, Policy policy, MissRates missRates, int widest) {
        return new PolicyGraph(problem, history, policy, missRates, false, widest);
    }

    /** Every state that some run of acknowledgements leads to, so that it can be scored under any rates. */
    public static PolicyGraph ofEveryOutcome(Problem problem, Policy policy) {
        return new PolicyGraph(
                problem, History.none(), policy, (history, action, position) -> 0.5, true, Integer.MAX_VALUE);
    }

    private GraphLayer expand(GraphLayer layer, int slotsLeft, History history, Policy policy, boolean everyOutcome) {
        GraphLayer next = new GraphLayer(problem.limitCount());
        int[] actionOfNode = decide(layer, slotsLeft, policy);
        double[] misses = new double[actions.superposedUsers()];
        for (int node = 0; node < layer.size(); node++) {
            if (layer.isDropped(node)) {
                layer.decide(0, 0);
                continue;
            }
            int[] backlog = layer.backlog(node);
            State state = new State(slotsLeft, backlog);
            int action = actionOfNode[node];
            int branching = branching(action, backlog, history);
            layer.decide(action, branching);
            readMisses(builtWith, layer, node, misses);
            for (int pattern = 0; pattern <= branching; pattern++) {
                double probability = (pattern & ~branching) == 0 ? probability(misses, branching, pattern) : 0;
                if (probability > 0) {
                    long acks = AckPatterns.acks(actions, action, pattern);
                    int[] after = backlog.clone();
                    problem.deliver(action, acks, after);
                    double mass = layer.mass(node) * probability;
                    if (everyOutcome || mass > 0) {
                        int remembered = history.slots() == 0
                                ? 0
                                : history.next(
                                        layer.history(node), state, action, Step.of(problem, state, action, acks));
                        layer.addEdge(pattern, next.add(after, remembered, mass));
                    }
                }
            }
        }
        return next;
    }

    private static int[] decide(GraphLayer layer, int slotsLeft, Policy policy) {
        int[] kept = IntStream.range(0, layer.size())
                .filter(node -> !layer.isDropped(node))
                .toArray();
        int[] chosen = policy.actions(
                Arrays.stream(kept)
                        .mapToObj(node -> new State(slotsLeft, layer.backlog(node)))
                        .toArray(State[]::new),
                Arrays.stream(kept).map(layer::history).toArray());
        int[] actionOfNode = new int[layer.size()];
        for (int at = 0; at < kept.length; at++) {
            actionOfNode[kept[at]] = chosen[at];
        }
        return actionOfNode;
    }

    /** The positions whose acknowledgement changes the next state. */
    private int branching(int action, int[] backlog, History history) {
        int positions = 0;
        for (int position = 0; position < actions.superposedUsers(); position++) {
            int limit = problem.limitOfUser(actions.user(action, position));
            if (actions.rate(action, position) > 0 && (history.slots() > 0 || (limit >= 0 && backlog[limit] > 0))) {
                positions |= 1 << position;
            }
        }
        return positions;
    }

    /** Fills in the node's miss rates, and returns its expected reward. */
    private double readMisses(MissRates missRates, GraphLayer layer, int node, double[] misses) {
        int action = layer.action(node);
        double reward = 0;
        for (int position = 0; position < misses.length; position++) {
            misses[position] =
                    actions.rate(action, position) == 0 ? 0 : missRates.of(layer.history(node), action, position);
            reward += rewardAt(action, position) * (1 - misses[position]);
        }
        return reward;
    }

    private int rewardAt(int action, int position) {
        return problem.limitOfUser(actions.user(action, position)) < 0 ? actions.rate(action, position) : 0;
    }

    private static double probability(double[] misses, int branching, int pattern) {
        double probability = 1;
        for (int position = 0; position < misses.length; position++) {
            if ((branching >> position & 1) != 0) {
                probability *= (pattern >> position & 1) != 0 ? 1 - misses[position] : misses[position];
            }
        }
        return probability;
    }

    public void visit(Visitor visitor) {
        for (int slot = 0; slot < problem.slots(); slot++) {
            GraphLayer layer = layers.get(slot);
            for (int node = 0; node < layer.size(); node++) {
                if (!layer.isDropped(node)) {
                    visitor.accept(
                            new State(problem.slots() - slot, layer.backlog(node)),
                            layer.action(node),
                            layer.mass(node));
                }
            }
        }
    }

    public Score score() {
        return score(builtWith);
    }

    public Score score(MissRates missRates) {
        double[][] masses = new double[layers.size()][];
        double throughput = flow(missRates, masses);
        GraphLayer last = layers.get(problem.slots());
        double[] outage = new double[problem.limitCount()];
        for (int node = 0; node < last.size(); node++) {
            for (int limit = 0; limit < outage.length; limit++) {
                if (last.hasPacketsLeft(node, limit)) {
                    outage[limit] = Math.min(1, outage[limit] + masses[problem.slots()][node]);
                }
            }
        }
        return new Score(throughput, outage);
    }

    /** Fills in each node's probability, and returns the throughput. */
    private double flow(MissRates missRates, double[][] masses) {
        double[] misses = new double[actions.superposedUsers()];
        double throughput = 0;
        masses[0] = new double[] {1};
        for (int slot = 0; slot < problem.slots(); slot++) {
            GraphLayer layer = layers.get(slot);
            masses[slot + 1] = new double[layers.get(slot + 1).size()];
            for (int node = 0; node < layer.size(); node++) {
                double mass = masses[slot][node] * layer.samplingWeight(node);
                throughput += mass * readMisses(missRates, layer, node, misses);
                for (int edge = layer.firstEdge(node); edge < layer.firstEdge(node + 1); edge++) {
                    masses[slot + 1][layer.target(edge)] +=
                            mass * probability(misses, layer.branching(node), layer.pattern(edge));
                }
            }
        }
        return throughput;
    }

    /** The derivatives of one limit's outage, or of {@link #THROUGHPUT}. For graphs {@link #ofEveryOutcome}. */
    public void slopes(MissRates missRates, int limit, Slopes slopes) {
        double[][] masses = new double[layers.size()][];
        flow(missRates, masses);
        GraphLayer last = layers.get(problem.slots());
        double[] ahead = new double[last.size()];
        Arrays.setAll(ahead, node -> limit != THROUGHPUT && last.hasPacketsLeft(node, limit) ? 1 : 0);
        double[] misses = new double[actions.superposedUsers()];
        for (int slot = problem.slots() - 1; slot >= 0; slot--) {
            GraphLayer layer = layers.get(slot);
            double[] values = new double[layer.size()];
            for (int node = 0; node < values.length; node++) {
                double reward = readMisses(missRates, layer, node, misses);
                values[node] = (limit == THROUGHPUT ? reward : 0) + expectation(layer, node, misses, ahead);
                int action = layer.action(node);
                for (int position = 0; position < misses.length; position++) {
                    double slope = swing(layer, node, position, misses, ahead)
                            - (limit == THROUGHPUT ? rewardAt(action, position) : 0);
                    slopes.add(action, position, masses[slot][node] * slope);
                }
            }
            ahead = values;
        }
    }

    /** How much more lies ahead after a miss in this position than after an acknowledgement. */
    private static double swing(GraphLayer layer, int node, int position, double[] misses, double[] ahead) {
        double actual = misses[position];
        misses[position] = 1;
        double missed = expectation(layer, node, misses, ahead);
        misses[position] = 0;
        double acknowledged = expectation(layer, node, misses, ahead);
        misses[position] = actual;
        return missed - acknowledged;
    }

    private static double expectation(GraphLayer layer, int node, double[] misses, double[] ahead) {
        double sum = 0;
        for (int edge = layer.firstEdge(node); edge < layer.firstEdge(node + 1); edge++) {
            sum += probability(misses, layer.branching(node), layer.pattern(edge)) * ahead[layer.target(edge)];
        }
        return sum;
    }
}
