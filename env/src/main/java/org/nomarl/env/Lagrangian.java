package org.nomarl.env;

/**
 * The reward that every learner maximises: the environment's own, less the costs at their prices. It is linear, so it
 * applies alike to one slot and to expected totals.
 *
 * @param multipliers the price λ of each reliable user's outage
 */
public record Lagrangian(double[] multipliers) {
    /** The reward less Σ λ·cost. */
    public double of(double reward, double[] costs) {
        double value = reward;
        for (int limit = 0; limit < multipliers.length; limit++) {
            value -= charge(limit, costs[limit]);
        }
        return value;
    }

    /** What one limit's cost takes off the reward. */
    public double charge(int limit, double cost) {
        return multipliers[limit] * cost;
    }

    /** The reward plus Σ λ·(δ − cost). An episode earns the term in δ once, whatever is played. */
    public double withAllowance(double reward, double[] costs, double[] maxOutages) {
        double value = reward;
        for (int limit = 0; limit < multipliers.length; limit++) {
            value -= charge(limit, costs[limit] - maxOutages[limit]);
        }
        return value;
    }
}
