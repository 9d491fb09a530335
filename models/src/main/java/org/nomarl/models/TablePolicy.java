package org.nomarl.models;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;

/** A policy that looks its action up. */
public final class TablePolicy implements Policy {
    /** Marks a state that the table leaves out. */
    public static final int MISSING = -1;

    private final StateSpace states;
    private final int[] actions;
    private final int hash;

    /** The action for a state stands at {@code history * states.size() + states.index(state)}. */
    public TablePolicy(StateSpace states, int[] actions) {
        this.states = states;
        this.actions = actions.clone();
        hash = Arrays.hashCode(actions);
    }

    /** Asks the policy about every state once. */
    public static TablePolicy of(Problem problem, History history, Policy policy) {
        if (policy instanceof TablePolicy table) {
            return table;
        }
        StateSpace states = new StateSpace(problem);
        int[] actions = new int[Math.multiplyExact(states.size(), history.size())];
        Arrays.setAll(actions, at -> policy.action(states.state(at % states.size()), at / states.size()));
        return new TablePolicy(states, actions);
    }

    public int[] actions() {
        return actions.clone();
    }

    @Override
    public int action(State state, int history) {
        int action = actions[history * states.size() + states.index(state)];
        if (action == MISSING) {
            throw new InvalidInputException("the policy table has no row for " + state + ", which it can reach");
        }
        return action;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TablePolicy table && hash == table.hash && Arrays.equals(actions, table.actions);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
