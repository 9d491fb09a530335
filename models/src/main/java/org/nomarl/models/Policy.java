package org.nomarl.models;

import java.util.Arrays;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;

/** A rule for choosing actions. Unless it {@link #isRandomized says otherwise}, it must give the same answer whenever it is asked. */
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

    /** The same as whole actions of this problem. A policy for several subchannels is a {@link JointPolicy}. */
    default JointAction[] choose(Problem problem, State[] states, int[] histories) {
        int[] numbers = actions(states, histories);
        JointAction[] actions = new JointAction[numbers.length];
        Arrays.setAll(actions, at -> problem.action(numbers[at]));
        return actions;
    }

    /** Whether it draws its actions at random. Such a policy is always played: it has no table and no exact score. */
    default boolean isRandomized() {
        return false;
    }
}
