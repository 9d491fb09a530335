package org.nomarl.models;

import org.nomarl.env.State;

/** A deterministic rule for choosing actions. It must give the same answer whenever it is asked. */
@FunctionalInterface
public interface Policy {
    /**
     * The number of the action to play.
     *
     * @param history the {@link History} code of the latest slots; always 0 without memory
     */
    int action(State state, int history);
}
