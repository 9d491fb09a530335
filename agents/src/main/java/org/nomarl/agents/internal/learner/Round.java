package org.nomarl.agents.internal.learner;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Lagrangian;

/**
 * One round of the primal-dual loop.
 *
 * @param progress the share of the multiplier search that is done, up to 1
 * @param random this round's own stream: a learner that draws from no other resumes exactly
 */
public record Round(int index, Lagrangian prices, double progress, UniformRandomProvider random) {
    /** A factor that falls evenly over the search, from 1 to {@code last}. */
    public double falling(double last) {
        return 1 - (1 - last) * progress;
    }

    /** This round's part of a total over so many rounds. */
    public long partOf(long total, int rounds) {
        return total * (index + 1) / rounds - total * index / rounds;
    }
}
