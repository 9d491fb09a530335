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
    /** The preferred number of parallel episodes. */
    int parallelEpisodes();

    void beginRound(Round round);

    /** The actions of the episodes that run side by side, exploration included. */
    JointAction[] act(State[] states, int[] histories, Round round);

    void observe(Slot slot);

    /** Ends a round and returns its loss. */
    double learn(Round round);

    /** Returns the greedy policy as a snapshot that later learning does not change. */
    Policy greedyPolicy();

    /** Optionally returns a greedy policy that runs faster until the next update, but may round differently. */
    default Optional<Policy> lentPolicy() {
        return Optional.empty();
    }

    /** Returns the greedy policy of a model drawn from the posterior, if the learner can compute that cheaply. */
    default Optional<Policy> redrawnPolicy(double[] multipliers, UniformRandomProvider random) {
        return Optional.empty();
    }

    /** After a round, the multipliers of a learner that finds them by itself. */
    default Optional<double[]> ownMultipliers() {
        return Optional.empty();
    }

    /** Whether the learner observes acknowledgements instead of rewards, and so cannot run model-free. */
    default boolean needsAcks() {
        return false;
    }

    default boolean canResume() {
        return true;
    }

    /** Writes the state that carries over between rounds. */
    void save(DataOutput out) throws IOException;

    void restore(DataInput in) throws IOException;

    @Override
    default void close() {}
}
