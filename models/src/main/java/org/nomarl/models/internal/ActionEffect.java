package org.nomarl.models.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;

/**
 * What an action does on average: packets to throughput users, and a chance of delivery to each reliable user that
 * it can reach. The three arrays run over those users, by ascending limit.
 */
public record ActionEffect(int action, double reward, int[] limits, int[] rates, double[] misses) {
    public static ActionEffect of(Problem problem, int history, int action, MissRates missRates) {
        ActionTable actions = problem.actions();
        int width = actions.superposedUsers();
        int[] limits = new int[width];
        int[] rates = new int[width];
        double[] misses = new double[width];
        int served = 0;
        double reward = 0;
        for (int position = 0; position < width; position++) {
            int rate = actions.rate(action, position);
            double miss = rate == 0 ? 1 : missRates.of(history, action, position);
            int limit = problem.limitOfUser(actions.user(action, position));
            if (limit < 0) {
                reward += rate * (1 - miss);
            } else if (miss < 1) {
                int at = served++;
                for (; at > 0 && limits[at - 1] > limit; at--) {
                    limits[at] = limits[at - 1];
                    rates[at] = rates[at - 1];
                    misses[at] = misses[at - 1];
                }
                limits[at] = limit;
                rates[at] = rate;
                misses[at] = miss;
            }
        }
        return new ActionEffect(
                action,
                reward,
                Arrays.copyOf(limits, served),
                Arrays.copyOf(rates, served),
                Arrays.copyOf(misses, served));
    }

    /** Whether this action is at least as good in every state and for all multipliers. */
    public boolean dominates(ActionEffect other) {
        if (reward < other.reward || limits.length < other.limits.length) {
            return false;
        }
        int mine = 0;
        for (int theirs = 0; theirs < other.limits.length; theirs++) {
            while (mine < limits.length && limits[mine] < other.limits[theirs]) {
                mine++;
            }
            if (mine == limits.length
                    || limits[mine] != other.limits[theirs]
                    || rates[mine] < other.rates[theirs]
                    || misses[mine] > other.misses[theirs]) {
                return false;
            }
        }
        return true;
    }

    /** The effects that no other dominates, highest reward first. */
    public static List<ActionEffect> undominated(List<ActionEffect> effects) {
        List<ActionEffect> sorted = new ArrayList<>(effects);
        // In this order an action can only be dominated by an earlier one.
        sorted.sort((first, second) -> first.reward != second.reward
                ? Double.compare(second.reward, first.reward)
                : Double.compare(second.reliablePackets(), first.reliablePackets()));
        List<ActionEffect> kept = new ArrayList<>();
        for (ActionEffect effect : sorted) {
            if (!effect.isDominatedByAny(kept)) {
                kept.add(effect);
            }
        }
        return kept;
    }

    private boolean isDominatedByAny(List<ActionEffect> others) {
        for (int at = others.size() - 1; at >= 0; at--) {
            if (others.get(at).dominates(this)) {
                return true;
            }
        }
        return false;
    }

    private double reliablePackets() {
        double packets = 0;
        for (int served = 0; served < limits.length; served++) {
            packets += rates[served] * (1 - misses[served]);
        }
        return packets;
    }

    /** The chance that exactly the served users whose bits are set decode. */
    public double probability(int decoded) {
        double probability = 1;
        for (int served = 0; served < misses.length; served++) {
            probability *= (decoded >> served & 1) != 0 ? 1 - misses[served] : misses[served];
        }
        return probability;
    }
}
