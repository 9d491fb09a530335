package org.nomarl.models.internal.network;

import org.nomarl.env.State;
import org.nomarl.models.internal.choice.PartialAction;

/** All that a policy is shown, with the parts of its action that it has chosen already. */
public record Observation(State state, int history, PartialAction partial) {
    public Observation(State state, int history) {
        this(state, history, PartialAction.EMPTY);
    }

    public Observation with(PartialAction other) {
        return new Observation(state, history, other);
    }
}
