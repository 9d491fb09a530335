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

    /** Plays one slot. With several subchannels, override this; {@link #step(int)} then uses only one. */
    default Step step(JointAction action) {
        return step(action.number());
    }

    /** Whether model-based learners may reuse a slot's acknowledgements in other states. */
    default Sharing sharing() {
        return Sharing.UNDECLARED;
    }

    /** A batched (vectorised) copy that starts from this seed, if there is one. Networks train faster on it. */
    default Optional<BatchedEnvironment> batched(long seed) {
        return Optional.empty();
    }
}
