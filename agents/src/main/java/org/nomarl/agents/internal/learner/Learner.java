package org.nomarl.agents.internal.learner;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.State;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.play.Slot;

/**
 * Maximises the Lagrangian for the multipliers that it is given. Each round is {@link #beginRound}, some episodes of
 * {@link #act} and {@link #observe}, then {@link #learn} and {@link #greedyPolicy}. From a log, there are no episodes.
 */
public interface Learner extends AutoCloseable {
    /** How many episodes it likes to play side by side. */
    int parallelEpisodes();

    void beginRound(Round round);

    /** The actions of the episodes that run side by side, exploration included. */
    JointAction[] act(State[] states, int[] histories, Round round);

    void observe(Slot slot);

    /** Ends a round and returns its loss. */
    double learn(Round round);

    /** A snapshot that later learning does not change. */
    Policy greedyPolicy();

    /** Where it has one, a copy of that policy which is quicker until it next learns, and may round otherwise. */
    default Optional<Policy> lentPolicy() {
        return Optional.empty();
    }

    /** Its greedy policy had its experience fallen otherwise, where it can tell at little cost. */
    default Optional<Policy> redrawnPolicy(double[] multipliers, UniformRandomProvider random) {
        return Optional.empty();
    }

    /** After a round, the multipliers of a learner that finds them by itself. */
    default Optional<double[]> ownMultipliers() {
        return Optional.empty();
    }

    /** Whether it hears acknowledgements in place of rewards, so that it cannot be a black box. */
    default boolean needsAcks() {
        return false;
    }

    default boolean canResume() {
        return true;
    }

    /** Writes all that one round hands to the next. */
    void save(DataOutput out) throws IOException;

    void restore(DataInput in) throws IOException;

    @Override
    default void close() {}
}
