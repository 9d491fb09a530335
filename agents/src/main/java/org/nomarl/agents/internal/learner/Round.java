package org.nomarl.agents.internal.learner;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Lagrangian;

/**
 * One round of the primal-dual loop.
 *
 * @param progress the completed fraction of the multiplier search, up to 1
 * @param random this round's random stream; a learner that uses no other stream resumes exactly
 */
public record Round(int index, Lagrangian prices, double progress, UniformRandomProvider random) {
    /** Returns a factor that falls linearly over the search, from 1 to {@code last}. */
    public double falling(double last) {
        return 1 - (1 - last) * progress;
    }

    /** Returns this round's share when {@code total} is divided evenly among {@code rounds} rounds. */
    public long partOf(long total, int rounds) {
        return total * (index + 1) / rounds - total * index / rounds;
    }
}
