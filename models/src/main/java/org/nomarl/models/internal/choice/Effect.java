package org.nomarl.models.internal.choice;

import java.util.ArrayList;
import java.util.List;
import org.nomarl.env.JointAction;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;

/** What an action does on average: its reward, its costs, and a chance of delivery to each reliable user that it can reach. */
public final class Effect {
    /** How often signals go unacknowledged in one situation: true chances for the solver, own counts for a learner. */
    public interface Misses {
        double of(Signal signal);

        /** The same given each context that the user can move to, where a miss tells of that. */
        default double[] byMove(Signal signal) {
            return new double[] {of(signal)};
        }
    }

    private static final double[] NOTHING = {};

    private final JointAction action;
    private final double reward;
    private final double[] costs;
    private final Signal[] deliveries;
    private final double[][] misses;
    private final long reachedUsers;
    private double[] elsewhere = NOTHING;

    public Effect(Problem problem, JointAction action, Misses missing) {
        this.action = action;
        List<Signal> signals = action.signals();
        costs = new double[problem.limits().size()];
        deliveries = new Signal[signals.size()];
        misses = new double[signals.size()][];
        double packets = 0;
        long reached = 0;
        for (int at = 0; at < deliveries.length; at++) {
            Signal signal = signals.get(at);
            double miss = missing.of(signal);
            packets += signal.reward() * (1 - miss);
            for (int limit = 0; limit < costs.length; limit++) {
                Limit rule = problem.limits().get(limit);
                costs[limit] += miss * rule.ofSignal(signal, false) + (1 - miss) * rule.ofSignal(signal, true);
            }
            if (signal.isReliable() && miss < 1) {
                deliveries[Long.bitCount(reached)] = signal;
                misses[Long.bitCount(reached)] = missing.byMove(signal);
                reached |= 1L << signal.user();
            }
        }
        reward = packets;
        reachedUsers = reached;
    }

    public JointAction action() {
        return action;
    }

    public double reward() {
        return reward;
    }

    /** By limit, without what the deadline adds; not to be changed. */
    public double[] costs() {
        return costs;
    }

    /** The reward, and then the costs. */
    public double[] means() {
        double[] means = new double[1 + costs.length];
        means[0] = reward;
        System.arraycopy(costs, 0, means, 1, costs.length);
        return means;
    }

    /** Adds further numbers, of which an action must have no more than another to dominate it. */
    public Effect alsoJudgedBy(double[] losses) {
        elsewhere = losses;
        return this;
    }

    /** Whether this action is at least as good in every state and for all multipliers. */
    public boolean dominates(Effect other) {
        if (reward < other.reward || (other.reachedUsers & ~reachedUsers) != 0) {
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
}
