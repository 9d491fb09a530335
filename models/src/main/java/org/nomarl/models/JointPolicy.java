package org.nomarl.models;

import java.util.Arrays;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;

/** A policy whose actions may have several transmissions, or none, and so no number. */
public interface JointPolicy extends Policy {
    /** The actions for many states at once. */
    JointAction[] choose(State[] states, int[] histories);

    @Override
    default JointAction[] choose(Problem problem, State[] states, int[] histories) {
        return choose(states, histories);
    }

    /** Refuses where the action has no number. */
    @Override
    default int action(State state, int history) {
        return choose(new State[] {state}, new int[] {history})[0].number();
    }

    @Override
    default int[] actions(State[] states, int[] histories) {
        return Arrays.stream(choose(states, histories))
                .mapToInt(JointAction::number)
                .toArray();
    }
}
