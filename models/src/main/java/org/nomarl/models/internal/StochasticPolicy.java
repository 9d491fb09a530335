package org.nomarl.models.internal;

import java.util.List;
import java.util.Map;
import org.nomarl.env.JointAction;
import org.nomarl.env.State;
import org.nomarl.models.JointPolicy;

/** A policy that draws each slot's action from probabilities that it can state, and so still has an exact score. */
public interface StochasticPolicy extends JointPolicy {
    /** By state, the probability of each action that may be drawn. */
    List<Map<JointAction, Double>> probabilities(State[] states);

    @Override
    default boolean isRandomized() {
        return true;
    }
}
