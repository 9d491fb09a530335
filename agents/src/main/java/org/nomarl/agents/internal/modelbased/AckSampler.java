package org.nomarl.agents.internal.modelbased;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.models.internal.play.Slot;

/** Draws the acknowledgements of replayed episodes, which run side by side in lanes. */
public interface AckSampler {
    /** Is told of the count behind one signal's fate: its chance of a miss, and the tries that it rests on. */
    interface Records {
        void accept(Signal signal, long key, double miss, double tries);
    }

    /** Draws whatever holds for a whole episode. */
    default void beginEpisodes(int lanes, UniformRandomProvider random) {}

    /** The users who acknowledge, as bits, given the features before and after the slot. */
    long draw(int lane, JointAction action, State state, int history, State next, UniformRandomProvider random);

    /** For a slot that {@link #draw} made, without memory. */
    void forEachRecord(Slot slot, Records records);
}
