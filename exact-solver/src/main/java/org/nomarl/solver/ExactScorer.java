package org.nomarl.solver;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Measures;
import org.nomarl.models.internal.Timeliness;
import org.nomarl.models.internal.choice.Effect;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.pass.ForwardPass;
import org.nomarl.solver.internal.ScoringModel;
import org.nomarl.solver.internal.TrueModel;

/**
 * Computes throughput and outage without simulation, exactly where {@link #applies(Scenario, Mixture)} holds. Otherwise
 * non-Markov fading with memory is replaced by its marginal law, and continuous quantities by a grid.
 */
public final class ExactScorer {
    /** Receives a state in which a policy acts, with the probability of being there. */
    public interface Visitor {
        void accept(State state, int action, double probability);
    }

    /** The same for actions that may have no number. */
    public interface ActionVisitor {
        void accept(State state, JointAction action, double probability);
    }

    private static final int WIDEST_VISIT = 4096;

    private final Scenario scenario;
    private final Problem problem;
    private volatile Integration integration = Integration.NONE;

    public ExactScorer(Scenario scenario) {
        this.scenario = scenario;
        problem = scenario.problem();
    }

    /** The error probabilities in a single slot, at each user's {@link Scenario#meanSnr}. */
    static Effect.Misses meanMisses(Scenario scenario) {
        double[] failures = new Receiver(scenario).failureProbabilities();
        return signal -> failures[signal.id()];
    }

    /** Whether every memoryless policy has an exact score, which needs few observations and at most Markov fading. */
    public static boolean applies(Scenario scenario) {
        return applies(scenario, Mixture.of(scenario.problem(), (state, history) -> 0));
    }

    /** Whether this policy has an exact score. A table, or a policy that ignores reports, may when others do not. */
    public static boolean applies(Scenario scenario, Mixture policy) {
        return StateSpace.fits(scenario.problem()) && new ScoringModel(scenario, policy).isExact();
    }

    public Score score(Mixture mixture) {
        return follow(mixture, ForwardPass.EVERY_STATE, null);
    }

    /** Visits the states that the policy reaches, or an unbiased sample if a slot has thousands and one context. */
    public void visit(Mixture mixture, Visitor visitor) {
        visitActions(mixture, (state, action, probability) -> visitor.accept(state, action.number(), probability));
    }

    /** The same for actions that may have no number. */
    public void visitActions(Mixture mixture, ActionVisitor visitor) {
        follow(mixture, WIDEST_VISIT, visitor::accept);
    }

    /** The exact latencies and ages. The type is internal, and may change. */
    public Timeliness timeliness(Mixture mixture) {
        Timeliness found = new Timeliness(problem);
        follow(mixture, ForwardPass.EVERY_STATE, (state, action, probability) -> found.add(state, probability));
        return found;
    }

    /** How an uplink's model was computed for the latest score. */
    public Integration integration() {
        return integration;
    }

    private Score follow(Mixture mixture, int widest, ForwardPass.@Nullable Visitor visitor) {
        mixture.checkRules(problem);
        ScoringModel scoring = new ScoringModel(scenario, mixture);
        TrueModel channel = scoring.channel();
        Mixture fitted = Transfer.to(scoring.scenario(), mixture);
        AckModel model = channel.model(mixture.history());
        Score score = ForwardPass.score(fitted, model, widest, visitor);
        integration = Integration.of(channel);
        return visitor == null ? score.withUnserved(ForwardPass.unserved(fitted, model, widest)) : score;
    }

    /**
     * Scores uniformly random actions, under independent fading at each {@link Scenario#meanSnr}. Users are scored one
     * by one, so any size works. Several subchannels and zones are refused.
     */
    public Score scoreRandom() {
        if (problem.subchannels() > 1
                || problem.users().stream().anyMatch(user -> user.zones().isCut())) {
            throw new InvalidInputException(
                    "with several subchannels or with zones, random actions can only be scored by simulation");
        }
        Effect.Misses misses = meanMisses(scenario);
        int count = problem.actionCount();
        double[][] deliveries = problem.processes().stream()
                .map(process -> new double[process.maxRate() + 1])
                .toArray(double[][]::new);
        double[] servedShares = new double[deliveries.length];
        Measures measures = new Measures(problem);
        double[] sums = new double[measures.size()];
        for (int action = 0; action < count; action++) {
            measures.addSlot(sums);
            for (Signal signal : problem.action(action).signals()) {
                measures.addSignal(signal, misses.of(signal), sums);
                if (signal.isReliable()) {
                    servedShares[signal.payload()] += 1.0 / count;
                    deliveries[signal.payload()][signal.rate()] += (1 - misses.of(signal)) / count;
                }
            }
        }
        double[] means = MathArrays.scale((double) problem.slots() / count, sums);
        means[0] += measures.rewardAtNoCost();
        for (UserProcess process : problem.processes()) {
            means[1 + process.index()] = cost(process, deliveries[process.index()]);
            means[0] -= process.penalty() * means[1 + process.index()];
        }
        return measures.score(means)
                .withUnserved(problem.reliableProcesses().stream()
                        .mapToDouble(process -> process.packets() == 0
                                ? 0
                                : Math.pow(
                                        Math.max(0, 1 - servedShares[process.index()]),
                                        process.deadline(problem.slots())))
                        .toArray());
    }

    /** The process's expected cost if each slot delivers {@code n} packets with probability {@code deliveries[n]}. */
    private double cost(UserProcess process, double[] deliveries) {
        double nothing = Math.max(0, 1 - Arrays.stream(deliveries).sum());
        double[] costs = IntStream.range(0, process.states())
                .mapToDouble(process::terminalCost)
                .toArray();
        List<Integer> rates = problem.users().get(process.user()).rates();
        for (int left = 1; left <= problem.slots(); left++) {
            double[] ahead = new double[costs.length];
            for (int after = 0; after < costs.length; after++) {
                ahead[after] = process.cost(after, left) + expected(process, after, left - 1, costs);
            }
            for (int state = 0; state < costs.length; state++) {
                costs[state] = nothing * ahead[state];
                for (int rate : rates) {
                    costs[state] += deliveries[rate] * ahead[process.afterDelivery(state, rate)];
                }
            }
        }
        return Math.min(1, expected(process, process.start(), problem.slots(), costs));
    }

    private static double expected(UserProcess process, int after, int slotsLeft, double[] values) {
        double[] sum = new double[1];
        process.forEachNext(after, slotsLeft, (next, probability) -> sum[0] += probability * values[next]);
        return sum[0];
    }
}
