package org.nomarl.agents.internal;

import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.Task;
import org.nomarl.agents.TransitionAgent;
import org.nomarl.models.Policy;

/** An agent that is told all it needs when it is made. */
public interface BuiltInAgent extends TransitionAgent {
    @Override
    default void start(Task task) {}

    /** Its greedy policy had its experience fallen otherwise, where it can tell at little cost. */
    default Optional<Policy> redrawnPolicy(double[] multipliers, UniformRandomProvider random) {
        return Optional.empty();
    }
}
