package org.nomarl.env;

import java.util.Optional;

/**
 * A Gym-style episodic environment. Its {@link #problem() problem} gives both spaces: actions are the numbers below
 * {@code problem().actions().size()}, and observations are states between zero and the initial one, each with the
 * values of the problem's {@link Problem#features() features}.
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

    /** Plays one slot. An environment with several subchannels overrides this; there, a number alone leaves the others idle. */
    default Step step(JointAction action) {
        return step(action.number());
    }

    /** Whether learners may share this environment's slots between states. */
    default Sharing sharing() {
        return Sharing.UNDECLARED;
    }

    /** The same environment playing many episodes at once from this seed, if it can. Networks train faster on it. */
    default Optional<BatchedEnvironment> batched(long seed) {
        return Optional.empty();
    }
}
