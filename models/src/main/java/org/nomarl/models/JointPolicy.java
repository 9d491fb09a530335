package org.nomarl.models;

import java.util.Arrays;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;

/** A policy whose actions may have several transmissions, or none, and so cannot be given as action numbers. */
public interface JointPolicy extends Policy {
    JointAction[] choose(State[] states, int[] histories);

    @Override
    default JointAction[] choose(Problem problem, State[] states, int[] histories) {
        return choose(states, histories);
    }

    /** The chosen action's number. Throws unless the action has exactly one transmission. */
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
