package org.nomarl.agents.internal.modelbased;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.modelfree.DqnUpdate;
import org.nomarl.agents.internal.modelfree.QFunction;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.play.Slot;

/**
 * Turns replayed slots into training samples for one form of Q-network, under a fixed model and multipliers.
 *
 * @param <A> the type by which the Q-function names an action
 */
interface Feed<A> {
    QFunction<A> q();

    Policy policy(FrozenNetwork network);

    /**
     * Adds a slot's samples to the batch, redrawing its acknowledgements where needed.
     *
     * @param anyAction whether to play a random action in place of the slot's own
     * @param conservative whether CQL's penalty applies
     */
    void add(
            Slot slot,
            boolean anyAction,
            boolean conservative,
            UniformRandomProvider random,
            List<DqnUpdate.Sample<A>> batch);
}
