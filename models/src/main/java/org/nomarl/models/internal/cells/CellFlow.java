package org.nomarl.models.internal.cells;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Interruption;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.AckPatterns;
import org.nomarl.models.internal.Observation;
import org.nomarl.models.internal.PolicyGraph;

/** Scores any policy by pushing probability forward through states and cells. The cells may hold more than is shown. */
public final class CellFlow {
    /** What is left of a mass when all of it was taken off, by rounding. */
    private static final double ROUNDING = 1e-13;

    private final CellModel model;
    private final Problem problem;
    private final ActionTable actions;
    private final History history;
    private final double[][] shown;

    /** Users who must be moved together with their acknowledgement, as that tells of their next cell and also matters. */
    private final int[] telling;

    /** The features are those that a policy is shown in each joint cell. */
    public CellFlow(CellModel model, History history, IntFunction<double[]> features) {
        this.model = model;
        this.history = history;
        problem = model.problem();
        actions = problem.actions();
        shown = IntStream.range(0, model.size()).mapToObj(features).toArray(double[][]::new);
        telling = IntStream.range(0, problem.users().size())
                .filter(user -> model.chain(user).tells() && matters(user))
                .toArray();
    }

    private boolean matters(int user) {
        return history.slots() > 0 || problem.limitOfUser(user) >= 0;
    }

    public Score score(Policy policy, PolicyGraph.Visitor visitor) {
        Map<Observation, double[]> layer = Map.of(new Observation(problem.initialState(), 0), model.start());
        double throughput = 0;
        for (int slot = 0; slot < problem.slots(); slot++) {
            Map<Observation, double[]> next = new LinkedHashMap<>();
            for (Map.Entry<Observation, double[]> node : layer.entrySet()) {
                throughput += play(node.getKey(), node.getValue(), policy, visitor, next);
            }
            for (int user = 0; user < problem.users().size(); user++) {
                Moves moves = model.chain(user).moves();
                int stride = model.stride(user);
                if (!moves.stays() && Arrays.binarySearch(telling, user) < 0) {
                    next.replaceAll((observation, masses) -> moves.push(masses, stride));
                }
            }
            layer = next;
        }
        double[] outage = new double[problem.limitCount()];
        layer.forEach((end, masses) -> Arrays.setAll(
                outage,
                limit -> Math.min(1, outage[limit] + (end.state().backlog(limit) > 0 ? StatUtils.sum(masses) : 0))));
        return new Score(throughput, outage);
    }

    /** Returns the reward that this state earns. */
    private double play(
            Observation from,
            double[] masses,
            Policy policy,
            PolicyGraph.Visitor visitor,
            Map<Observation, double[]> next) {
        Interruption.check();
        int[] reached = IntStream.range(0, masses.length)
                .filter(joint -> masses[joint] > 0)
                .toArray();
        State[] states = Arrays.stream(reached)
                .mapToObj(joint -> from.state().withFeatures(shown[joint]))
                .toArray(State[]::new);
        int[] histories = new int[reached.length];
        Arrays.fill(histories, from.history());
        int[] chosen = policy.actions(states, histories);
        Map<Integer, IntArrayList> byAction = new TreeMap<>();
        double reward = 0;
        for (int at = 0; at < reached.length; at++) {
            visitor.accept(states[at], Objects.checkIndex(chosen[at], actions.size()), masses[reached[at]]);
            reward += masses[reached[at]] * model.reward(chosen[at], reached[at]);
            byAction.computeIfAbsent(chosen[at], unused -> new IntArrayList()).add(reached[at]);
        }
        byAction.forEach((action, joints) -> branch(from, action, joints, masses, next));
        return reward;
    }

    /** Splits the mass by the acknowledgements of the users who tell nothing. */
    private void branch(
            Observation from, int action, IntArrayList joints, double[] masses, Map<Observation, double[]> next) {
        int branching = 0;
        for (int position = 0; position < actions.superposedUsers(); position++) {
            int user = actions.user(action, position);
            branching |= actions.rate(action, position) > 0
                            && matters(user)
                            && !model.chain(user).tells()
                    ? 1 << position
                    : 0;
        }
        for (int pattern = 0; pattern <= branching; pattern++) {
            if ((pattern & ~branching) == 0) {
                long acks = AckPatterns.acks(actions, action, pattern);
                double[] part = telling.length == 0 ? target(from, action, acks, next) : new double[masses.length];
                for (int at = 0; at < joints.size(); at++) {
                    part[joints.get(at)] += masses[joints.get(at)] * chance(action, joints.get(at), branching, pattern);
                }
                if (telling.length > 0) {
                    tell(0, from, action, acks, part, next);
                }
            }
        }
    }

    private double chance(int action, int joint, int branching, int pattern) {
        double chance = 1;
        for (int position = 0; branching >> position != 0; position++) {
            if ((branching >> position & 1) != 0) {
                double miss = model.miss(action, position, joint);
                chance *= (pattern >> position & 1) != 0 ? 1 - miss : miss;
            }
        }
        return chance;
    }

    private void tell(
            int depth, Observation from, int action, long acks, double[] masses, Map<Observation, double[]> next) {
        if (depth == telling.length) {
            double[] target = target(from, action, acks, next);
            Arrays.setAll(target, joint -> target[joint] + masses[joint]);
            return;
        }
        int user = telling[depth];
        Chain chain = model.chain(user);
        double[] moved = chain.moves().push(masses, model.stride(user));
        for (int position = 0; position < actions.superposedUsers(); position++) {
            if (actions.user(action, position) == user && actions.rate(action, position) > 0) {
                double[] missed =
                        chain.missedMoves().get(model.kind(action, position)).push(masses, model.stride(user));
                tell(depth + 1, from, action, acks, missed, next);
                Arrays.setAll(
                        moved,
                        joint -> missed[joint] >= (1 - ROUNDING) * moved[joint] ? 0 : moved[joint] - missed[joint]);
            }
        }
        tell(depth + 1, from, action, acks | 1L << user, moved, next);
    }

    private double[] target(Observation from, int action, long acks, Map<Observation, double[]> next) {
        Step step = Step.of(problem, from.state(), action, acks);
        return next.computeIfAbsent(
                new Observation(step.state(), history.next(from.history(), from.state(), action, step)),
                unused -> new double[model.size()]);
    }
}
