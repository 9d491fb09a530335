package org.nomarl.agents;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Lagrangian;

/**
 * One round of the primal-dual loop.
 *
 * @param index counts from 0
 * @param multipliers each limit's Lagrange multiplier in this round
 * @param progress the completed fraction of the multiplier search, up to 1
 * @param random this round's random stream; an agent that uses no other stream resumes exactly
 */
public record Round(int index, double[] multipliers, double progress, UniformRandomProvider random) {
    /** The reward to maximise in this round. */
    public Lagrangian lagrangian() {
        return new Lagrangian(multipliers);
    }
}
