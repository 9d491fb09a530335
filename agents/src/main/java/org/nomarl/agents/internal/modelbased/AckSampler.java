package org.nomarl.agents.internal.modelbased;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.models.internal.play.Slot;

/** Draws the acknowledgements of replayed episodes. A lane is one of the episodes that run side by side. */
public interface AckSampler {
    /** Receives a signal's error probability, and the key and tries of the count that it was estimated from. */
    interface Records {
        void accept(Signal signal, long key, double miss, double tries);
    }

    /** Draws whatever stays fixed for a whole episode. */
    default void beginEpisodes(int lanes, UniformRandomProvider random) {}

    /** Returns a bit for each user who acknowledges, given the features before and after the slot. */
    long draw(int lane, JointAction action, State state, int history, State next, UniformRandomProvider random);

    /** Reports the count behind each signal of a slot that {@link #draw} made. The history is ignored. */
    void forEachRecord(Slot slot, Records records);
}
