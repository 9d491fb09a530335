package org.nomarl.models.internal.network;

import org.nomarl.env.State;
import org.nomarl.models.internal.choice.Draft;

/** All that a policy is shown, with the parts of its action that it has chosen already. */
public record Observation(State state, int history, Draft draft) {
    public Observation(State state, int history) {
        this(state, history, Draft.EMPTY);
    }

    public Observation with(Draft other) {
        return new Observation(state, history, other);
    }
}
