package org.nomarl.models;

import java.util.Arrays;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;

/** A rule for choosing actions. Unless it {@link #isRandomized is randomised}, it must be deterministic. */
@FunctionalInterface
public interface Policy {
    /**
     * The number of the action to play.
     *
     * @param history the {@link History} code of the latest slots; always 0 without memory
     */
    int action(State state, int history);

    /** The actions for many states at once. Override it where that is faster. */
    default int[] actions(State[] states, int[] histories) {
        int[] actions = new int[states.length];
        for (int at = 0; at < actions.length; at++) {
            actions[at] = action(states[at], histories[at]);
        }
        return actions;
    }

    /** The {@link #actions} as joint actions. A policy for several subchannels is a {@link JointPolicy}. */
    default JointAction[] choose(Problem problem, State[] states, int[] histories) {
        int[] numbers = actions(states, histories);
        JointAction[] actions = new JointAction[numbers.length];
        Arrays.setAll(actions, at -> problem.action(numbers[at]));
        return actions;
    }

    /** Whether it draws actions at random. Such a policy has no table, and is scored only by simulation. */
    default boolean isRandomized() {
        return false;
    }
}
