package org.nomarl.models.internal.choice;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;

/** An action's expected reward and costs, and the error probability of each reliable user that it can reach. */
public final class Effect {
    /** The signals' error probabilities in one situation: true for the solver, estimated for a learner. */
    public interface Misses {
        double of(Signal signal);

        /** The error probability given each next context of the user, where the two are correlated. */
        default double[] byMove(Signal signal) {
            return new double[] {of(signal)};
        }

        /** On an uplink, the probability that two signals of one transmission both fail; NaN if unknown. */
        default double ofBoth(Signal first, Signal second) {
            return Double.NaN;
        }
    }

    private static final double[] NOTHING = {};

    private final JointAction action;
    private final double reward;

    /** Expected costs, {@code [limit - processes]}. The users' processes charge the skipped limits. */
    private final double[] costs;

    private final Signal[] deliveries;
    /** Error probabilities, as {@code [delivery][next context]}. */
    private final double[][] misses;

    private final long reachedUsers;

    /** Whether two deliveries share an uplink transmission, so that their errors are correlated. */
    private final boolean tied;

    /** For two deliveries on an uplink, {@code {P(both fail), P(at least one fails)}}; otherwise NaN. */
    private final double[] together = {Double.NaN, Double.NaN};

    private double[] elsewhere = NOTHING;
    private long occupied;

    public Effect(Problem problem, JointAction action, Misses missing) {
        this.action = action;
        List<Signal> signals = action.signals();
        costs = new double[problem.limits().size() - problem.processes().size()];
        deliveries = new Signal[signals.size()];
        misses = new double[signals.size()][];
        double packets = 0;
        long reached = 0;
        for (int at = 0; at < deliveries.length; at++) {
            Signal signal = signals.get(at);
            double miss = missing.of(signal);
            packets += signal.weightedReward() * (1 - miss);
            for (int limit = 0; limit < costs.length; limit++) {
                costs[limit] +=
                        problem.limits().get(problem.processes().size() + limit).ofSignal(signal, miss);
            }
            if (signal.isReliable() && miss < 1) {
                deliveries[Long.bitCount(reached)] = signal;
                misses[Long.bitCount(reached)] = missing.byMove(signal);
                reached |= 1L << signal.user();
            }
        }
        reward = packets;
        reachedUsers = reached;
        tied = problem.isUplink()
                && action.transmissions().stream().anyMatch(sent -> Long.bitCount(sent.served() & reachedUsers) > 1);
        if (problem.isUplink() && Long.bitCount(reached) == 2) {
            double first = missing.of(deliveries[0]);
            double second = missing.of(deliveries[1]);
            together[0] = tied ? missing.ofBoth(deliveries[0], deliveries[1]) : first * second;
            together[1] = first + second - together[0];
        }
    }

    public JointAction action() {
        return action;
    }

    public double reward() {
        return reward;
    }

    /** The expected Lagrangian reward, r − Σ λ·cost, without the costs at the deadline. */
    public double worth(Lagrangian prices) {
        double value = reward;
        for (int limit = 0; limit < costs.length; limit++) {
            value -= prices.charge(prices.multipliers().length - costs.length + limit, costs[limit]);
        }
        return value;
    }

    /** Sets further criteria for dominance: a dominating action must not have a larger loss in any of them. */
    public Effect alsoJudgedBy(double[] losses) {
        elsewhere = losses;
        return this;
    }

    /** With several subchannels, lets this transmission dominate only those that serve all of its users. */
    public Effect asPartOf(Problem problem) {
        occupied = problem.subchannels() > 1 ? action.served() : 0;
        return this;
    }

    /** Whether this action is at least as good in every state and for all multipliers. */
    public boolean dominates(Effect other) {
        if (reward < other.reward || (other.reachedUsers & ~reachedUsers) != 0 || (occupied & ~other.occupied) != 0) {
            return false;
        }
        if ((tied || other.tied)
                && Long.bitCount(other.reachedUsers) > 1
                && !(together[0] <= other.together[0] && together[1] <= other.together[1])) {
            return false;
        }
        for (int theirs = 0; theirs < Long.bitCount(other.reachedUsers); theirs++) {
            int mine = 0;
            while (deliveries[mine].user() != other.deliveries[theirs].user()) {
                mine++;
            }
            if (deliveries[mine].rate() < other.deliveries[theirs].rate()
                    || !isAtMost(misses[mine], other.misses[theirs])) {
                return false;
            }
        }
        return isAtMost(costs, other.costs) && isAtMost(elsewhere, other.elsewhere);
    }

    private static boolean isAtMost(double[] first, double[] second) {
        for (int at = 0; at < first.length; at++) {
            if (first[at] > second[at]) {
                return false;
            }
        }
        return true;
    }

    /** The effects that no other dominates, highest reward first. Of equal ones, the first is kept. */
    public static List<Effect> undominated(List<Effect> effects) {
        List<Effect> kept = new ArrayList<>();
        for (Effect effect : effects) {
            if (!effect.isDominatedByAny(kept)) {
                kept.removeIf(effect::dominates);
                kept.add(effect);
            }
        }
        kept.sort((first, second) -> Double.compare(second.reward, first.reward));
        return kept;
    }

    public boolean isDominatedByAny(List<Effect> others) {
        for (int at = others.size() - 1; at >= 0; at--) {
            if (others.get(at).dominates(this)) {
                return true;
            }
        }
        return false;
    }

    /** The transmission with the least power, for a single subchannel on which nothing should be sent. */
    public static int quietest(Problem problem) {
        return IntStream.range(0, problem.actionCount())
                .boxed()
                .min(Comparator.comparingDouble(number -> problem.action(number).signals().stream()
                        .mapToDouble(signal -> 1e-6 + signal.power())
                        .sum()))
                .orElseThrow();
    }
}
