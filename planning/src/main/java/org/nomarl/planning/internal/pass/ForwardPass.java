package org.nomarl.planning.internal.pass;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;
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

    private final UniformRandomProvider random = Seeds.stream(0);
    private final Map<Integer, Layer> layers = new HashMap<>();
    private final Map<Integer, Layer> afterLayers = new HashMap<>();

    /** Under a model with one context, the pass follows an unbiased sample of about {@code widest} states a slot. */
    public ForwardPass(Policy policy, int widest) {
        this(policy, widest, true);
    }

    private ForwardPass(Policy policy, int widest, boolean remembers) {
        this.policy = policy;
        this.widest = widest;
        this.remembers = remembers;
    }

    /** Scores a policy once, holding at most two slots in memory. */
    public static Score score(Policy policy, AckModel model, int widest, @Nullable Visitor visitor) {
        return new ForwardPass(policy, widest, false).run(model, visitor, masses -> {});
    }

    /** Each reliable user's {@link Score#unserved unserved share}. */
    public static double[] unserved(Mixture mixture, AckModel model, int widest) {
        return model.problem().reliableProcesses().stream()
                .mapToDouble(process -> mixture.components().stream()
                        .mapToDouble(part ->
                                part.weight() * new ForwardPass(part.policy(), widest, false).unserved(model, process))
                        .sum())
                .toArray();
    }

    /**
     * Follows each slot's new messages as a cohort, from which an episode drops out once the user is sent anything.
     * What is left of a cohort at its deadline was lost unserved.
     */
    private double unserved(AckModel model, UserProcess process) {
        Problem problem = model.problem();
        int deadline = process.deadline(problem.slots());
        int contexts = model.contexts().size();
        double[] ignored = new double[model.measures().size()];
        double[] everyEpisode = start(model);
        List<double[]> cohorts = new ArrayList<>();
        double unserved = 0;
        for (int slotsLeft = problem.slots(); slotsLeft > 0; slotsLeft--) {
            Layer layer = layer(problem, slotsLeft);
            if (everyEpisode.length > 0) {
                decide(model, layer, everyEpisode);
            }
            double[] fresh = everyEpisode.clone();
            for (int place = 0; place < fresh.length; place++) {
                List<UserProcess.Waiting> waiting = fresh[place] == 0
                        ? List.of()
                        : process.waiting(layer.backlogs(place / contexts)[process.index()], slotsLeft);
                fresh[place] =
                        !waiting.isEmpty() && waiting.get(waiting.size() - 1).due() == deadline ? fresh[place] : 0;
            }
            everyEpisode = process.evolves() ? step(model, layer, everyEpisode, ignored, 0) : new double[0];
            cohorts.replaceAll(cohort -> cohort.length == 0 ? cohort : decide(model, layer, cohort));
            cohorts.add(fresh);
            cohorts.replaceAll(cohort -> Arrays.stream(cohort).allMatch(mass -> mass == 0)
                    ? new double[0]
                    : step(model, layer, cohort, ignored, 1L << process.user()));
            unserved += cohorts.size() == deadline
                    ? Arrays.stream(cohorts.remove(0)).sum()
                    : 0;
            forget(slotsLeft);
        }
        return unserved / process.meanMessages();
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
        return layers.computeIfAbsent(slotsLeft, unused -> new Layer(problem, slotsLeft));
    }

    /** The afterstates of a slot. Without queues or ages, they are the next slot's states. */
    Layer afterLayer(Problem problem, int slotsLeft) {
        return problem.evolving().isEmpty()
                ? layer(problem, slotsLeft - 1)
                : afterLayers.computeIfAbsent(slotsLeft, unused -> new Layer(problem, slotsLeft));
    }

    private void forget(int slotsLeft) {
        if (!remembers) {
            layers.remove(slotsLeft);
            afterLayers.remove(slotsLeft);
        }
    }

    /** The first slot's distribution. */
    private double[] start(AckModel model) {
        Problem problem = model.problem();
        afterLayer(problem, problem.slots() + 1).node(problem.beforeStart().processStates(), 0);
        return advance(model, problem.slots() + 1, model.contexts().start().clone(), new double[0]);
    }

    /** Thins the distribution in place if it is too wide, and asks the policy for its actions. */
    private double[] decide(AckModel model, Layer layer, double[] masses) {
        layer.thin(masses, widest, random);
        layer.decide(policy, model, masses);
        return masses;
    }

    /** Returns the next slot's distribution, and adds this slot's expected reward and costs to the totals. Episodes that serve a user in the bit mask {@code leaving} drop out. */
    private double[] step(AckModel model, Layer layer, double[] masses, double[] totals, long leaving) {
        double[] after = push(model, layer, afterLayer(model.problem(), layer.slotsLeft), masses, totals, leaving);
        return advance(model, layer.slotsLeft, after, totals);
    }

    /** The second half of a slot: charges its afterstates' costs, and returns the next slot's distribution. */
    private double[] advance(AckModel model, int slotsLeft, double[] masses, double[] totals) {
        Problem problem = model.problem();
        if (problem.evolving().isEmpty()) {
            return masses;
        }
        int contexts = model.contexts().size();
        Layer after = afterLayer(problem, slotsLeft);
        Layer next = layer(problem, slotsLeft - 1);
        DoubleArrayList arrived = new DoubleArrayList();
        double[][] costs = new double[problem.evolving().size()][contexts];
        for (int place = 0; place < masses.length; place++) {
            if (masses[place] > 0) {
                Layer.Successors successors = after.successors(place / contexts, next);
                arrived.resize(next.size() * contexts);
                for (int at = 0; at < successors.nodes().size(); at++) {
                    arrived.buffer[successors.nodes().get(at) * contexts + place % contexts] +=
                            masses[place] * successors.probabilities().get(at);
                }
                for (int at = 0; at < costs.length; at++) {
                    costs[at][place % contexts] += masses[place]
                            * after.cost(place / contexts, problem.evolving().get(at));
                }
            }
        }
        for (int at = 0; at < costs.length * contexts; at++) {
            double cost = costs[at / contexts][at % contexts];
            double[] perCost = cost == 0
                    ? new double[0]
                    : model.measures()
                            .perCost(
                                    problem.evolving().get(at / contexts),
                                    model.contexts().showing(new State(0), at % contexts));
            for (int measure = 0; measure < perCost.length; measure++) {
                totals[measure] += cost * perCost[measure];
            }
        }
        return arrived.toArray();
    }

    /** Gives {@code slots} each slot's distribution, {@code [node * contexts + context]}, and last the deadline's. */
    Score run(AckModel model, @Nullable Visitor visitor, Consumer<double[]> slots) {
        Problem problem = model.problem();
        int contexts = model.contexts().size();
        double[] totals = new double[model.measures().size()];
        Layer layer = layer(problem, problem.slots());
        totals[0] = model.measures().rewardAtNoCost();
        double[] masses = start(model);
        while (layer.slotsLeft > 0 && masses.length > 0) {
            slots.accept(decide(model, layer, masses));
            for (int place = 0; visitor != null && place < masses.length; place++) {
                for (Layer.Decision decision = masses[place] > 0 ? layer.decision(place) : null;
                        decision != null;
                        decision = decision.otherwise) {
                    visitor.accept(
                            model.contexts().showing(layer.state(place / contexts), place % contexts),
                            decision.action(),
                            masses[place] * decision.share);
                }
            }
            masses = step(model, layer, masses, totals, 0);
            forget(layer.slotsLeft);
            layer = layer(problem, layer.slotsLeft - 1);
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

    /** The first half of a slot: returns its afterstates' distribution, and adds its signals' reward and costs. */
    private static double[] push(
            AckModel model, Layer layer, Layer next, double[] masses, double[] totals, long leaving) {
        int contexts = model.contexts().size();
        Map<Long, DoubleArrayList> byMovedUsers = new LinkedHashMap<>();
        DoubleArrayList inflow = null;
        long movedUsers = 0;
        for (int place = 0; place < masses.length; place++) {
            for (Layer.Decision decision = masses[place] > 0 ? layer.decision(place) : null;
                    decision != null;
                    decision = decision.otherwise) {
                if ((decision.action().served() & leaving) != 0) {
                    continue;
                }
                int node = place / contexts;
                double mass = masses[place] * decision.share;
                Outcomes outcomes = model.outcomes(decision.action(), layer.history(node), place % contexts);
                double[] means = model.means(decision.action(), layer.history(node), place % contexts);
                for (int at = 0; at < totals.length; at++) {
                    totals[at] += mass * means[at];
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
                            mass * outcomes.probabilities()[outcome];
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
                                            acks,
                                            new int[0]));
            target = next.node(backlog, history);
            decision.add(acks, target);
        }
        return target;
    }
}
