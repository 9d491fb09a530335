package org.nomarl.planning.internal.pass;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.model.Outcomes;

/**
 * Evaluates any policy by propagating the state distribution forward. It sums only positive terms, so a tiny outage
 * keeps its relative precision. An instance caches the policy's actions, so scoring it again under another model with
 * the same contexts is quick.
 */
public final class ForwardPass {
    /** Receives a state in which the policy acts, with the probability of being there. */
    public interface Visitor {
        void accept(State state, JointAction action, double probability);
    }

    /** The value of {@code widest} that follows every state, which makes the pass exact. */
    public static final int EVERY_STATE = Integer.MAX_VALUE;

    private final Policy policy;
    private final int widest;
    private final boolean remembers;

    /** A bit mask of users. The pass discards an episode's probability as soon as one of them is served. */
    private final long unservedUsers;

    private final UniformRandomProvider random = Seeds.stream(0);
    private final Map<Integer, Layer> layers = new HashMap<>();

    /** Under a model with one context, the pass follows an unbiased sample of about {@code widest} states a slot. */
    public ForwardPass(Policy policy, int widest) {
        this(policy, widest, true, 0);
    }

    private ForwardPass(Policy policy, int widest, boolean remembers, long unservedUsers) {
        this.unservedUsers = unservedUsers;
        this.policy = policy;
        this.widest = widest;
        this.remembers = remembers;
    }

    /** Scores a policy once, holding at most two slots in memory. */
    public static Score score(Policy policy, AckModel model, int widest, @Nullable Visitor visitor) {
        return new ForwardPass(policy, widest, false, 0).run(model, visitor, masses -> {});
    }

    /** Each reliable user's {@link Score#unserved unserved share}: the probability of an outage with no attempt. */
    public static double[] unserved(Mixture mixture, AckModel model, int widest) {
        return model.problem().processes().stream()
                .mapToDouble(process -> mixture.components().stream()
                        .mapToDouble(part -> part.weight()
                                * new ForwardPass(part.policy(), widest, false, 1L << process.user())
                                        .score(model)
                                        .outage()[process.index()])
                        .sum())
                .toArray();
    }

    public static Score score(Mixture mixture, AckModel model, int widest, @Nullable Visitor visitor) {
        return Score.mix(
                mixture.components().stream()
                        .map(part -> score(
                                part.policy(),
                                model,
                                widest,
                                visitor == null
                                        ? null
                                        : (state, action, probability) ->
                                                visitor.accept(state, action, part.weight() * probability)))
                        .toList(),
                mixture.weights());
    }

    public Score score(AckModel model) {
        return score(model, null);
    }

    public Score score(AckModel model, @Nullable Visitor visitor) {
        return run(model, visitor, masses -> {});
    }

    Layer layer(Problem problem, int slotsLeft) {
        return layers.computeIfAbsent(
                slotsLeft, unused -> new Layer(slotsLeft, problem.processes().size()));
    }

    /** Gives {@code slots} each slot's distribution, {@code [node * contexts + context]}, and last the deadline's. */
    Score run(AckModel model, @Nullable Visitor visitor, Consumer<double[]> slots) {
        Problem problem = model.problem();
        int contexts = model.contexts().size();
        double[] totals = new double[model.measures().size()];
        Layer layer = layer(problem, problem.slots());
        layer.node(problem.initialState().backlogs(), 0);
        double[] masses = model.contexts().start().clone();
        while (layer.slotsLeft > 0 && masses.length > 0) {
            layer.thin(masses, widest, random);
            layer.decide(policy, model, masses);
            for (int place = 0; unservedUsers != 0 && place < masses.length; place++) {
                if (masses[place] > 0 && (layer.decision(place).action().served() & unservedUsers) != 0) {
                    masses[place] = 0;
                }
            }
            slots.accept(masses);
            for (int place = 0; visitor != null && place < masses.length; place++) {
                if (masses[place] > 0) {
                    visitor.accept(
                            model.contexts().showing(layer.state(place / contexts), place % contexts),
                            layer.decision(place).action(),
                            masses[place]);
                }
            }
            Layer next = layer(problem, layer.slotsLeft - 1);
            masses = push(model, layer, next, masses, totals);
            if (!remembers) {
                layers.remove(layer.slotsLeft);
            }
            layer = next;
        }
        slots.accept(masses);
        for (int place = 0; place < masses.length; place++) {
            if (masses[place] > 0) {
                double[] costs = problem.deadlineCosts(
                        model.contexts().showing(layer.state(place / contexts), place % contexts));
                for (int limit = 0; limit < costs.length; limit++) {
                    totals[1 + limit] += masses[place] * costs[limit];
                }
            }
        }
        return model.measures().score(totals);
    }

    /** Returns the next slot's distribution, and adds this slot's expected reward and costs to the totals. */
    private static double[] push(AckModel model, Layer layer, Layer next, double[] masses, double[] totals) {
        int contexts = model.contexts().size();
        Map<Long, DoubleArrayList> byMovedUsers = new LinkedHashMap<>();
        DoubleArrayList inflow = null;
        long movedUsers = 0;
        for (int place = 0; place < masses.length; place++) {
            if (masses[place] > 0) {
                int node = place / contexts;
                Layer.Decision decision = layer.decision(place);
                Outcomes outcomes = model.outcomes(decision.action(), layer.history(node), place % contexts);
                double[] means = model.means(decision.action(), layer.history(node), place % contexts);
                for (int at = 0; at < totals.length; at++) {
                    totals[at] += masses[place] * means[at];
                }
                if (inflow == null || outcomes.movedUsers() != movedUsers) {
                    movedUsers = outcomes.movedUsers();
                    inflow = byMovedUsers.computeIfAbsent(
                            movedUsers, unused -> new DoubleArrayList(next.size() * contexts));
                }
                for (int outcome = 0; outcome < outcomes.probabilities().length; outcome++) {
                    int target = target(model, layer, node, decision, outcomes.acks()[outcome], next);
                    if (inflow.size() <= target * contexts) {
                        inflow.resize(next.size() * contexts);
                    }
                    inflow.buffer[target * contexts + place % contexts + outcomes.shifts()[outcome]] +=
                            masses[place] * outcomes.probabilities()[outcome];
                }
            }
        }
        double[] settled = new double[next.size() * contexts];
        byMovedUsers.forEach((moved, arrived) -> {
            double[] pushed = model.contexts().push(arrived.toArray(), ~moved);
            for (int place = 0; place < pushed.length; place++) {
                settled[place] += pushed[place];
            }
        });
        return settled;
    }

    private static int target(AckModel model, Layer layer, int node, Layer.Decision decision, long acks, Layer next) {
        int target = decision.target(acks);
        if (target < 0) {
            JointAction action = decision.action();
            int[] backlog = layer.backlogs(node);
            action.deliver(acks, backlog);
            int history = model.history().slots() == 0
                    ? 0
                    : model.history()
                            .next(
                                    layer.history(node),
                                    layer.state(node),
                                    action,
                                    Step.of(
                                            model.problem(),
                                            model.contexts().showing(layer.state(node), 0),
                                            action,
                                            acks));
            target = next.node(backlog, history);
            decision.add(acks, target);
        }
        return target;
    }
}
