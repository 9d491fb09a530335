package org.nomarl.models.internal.network;

import org.nomarl.env.State;
import org.nomarl.models.internal.choice.PartialAction;

/** What a policy observes: the state, the history's code, and the partial action chosen so far. */
public record Observation(State state, int history, PartialAction partial) {
    public Observation(State state, int history) {
        this(state, history, PartialAction.EMPTY);
    }

    public Observation with(PartialAction other) {
        return new Observation(state, history, other);
    }
}
