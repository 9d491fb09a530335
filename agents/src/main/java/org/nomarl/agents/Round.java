package org.nomarl.agents;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Lagrangian;

/**
 * One round of the primal-dual loop.
 *
 * @param index counts from 0
 * @param multipliers the price of each reliable user's outage in this round
 * @param progress the share of the multiplier search that is done, up to 1
 * @param random this round's own stream: an agent that draws from no other resumes exactly
 */
public record Round(int index, double[] multipliers, double progress, UniformRandomProvider random) {
    /** The reward to maximise in this round. */
    public Lagrangian lagrangian() {
        return new Lagrangian(multipliers);
    }
}
