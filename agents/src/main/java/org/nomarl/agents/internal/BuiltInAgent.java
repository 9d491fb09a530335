package org.nomarl.agents.internal;

import org.nomarl.agents.Task;
import org.nomarl.agents.TransitionAgent;

/** An agent that is told all it needs when it is made. */
public interface BuiltInAgent extends TransitionAgent {
    @Override
    default void start(Task task) {}
}
