package org.nomarl.agents.internal.modelbased;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.modelfree.DqnUpdate;
import org.nomarl.agents.internal.modelfree.QFunction;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.play.Slot;

/**
 * A form of Q-network under one counted law and one set of prices, and how replayed slots become its samples.
 *
 * @param <A> how its Q-function names an action
 */
interface Feed<A> {
    QFunction<A> q();

    Policy policy(FrozenNetwork network);

    /**
     * Adds the samples of a slot, whose acknowledgements it draws anew where it needs them.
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
