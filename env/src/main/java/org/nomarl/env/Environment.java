package org.nomarl.env;

/**
 * A Gym-style episodic environment. Its {@link #problem() problem} gives both spaces: actions are the numbers below
 * {@code problem().actions().size()}, and observations are states between zero and the initial one.
 */
public interface Environment {
    Problem problem();

    /** Restarts the random stream from the seed and begins an episode. */
    State reset(long seed);

    /** Begins an episode, continuing the random stream. */
    State reset();

    /**
     * Plays one slot.
     *
     * @throws IllegalStateException if no episode is in progress
     * @throws IndexOutOfBoundsException if there is no such action
     */
    Step step(int action);
}
