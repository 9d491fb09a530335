package org.nomarl.models;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/** A policy that looks its action up. */
public final class TablePolicy implements Policy {
    /** Marks a state that the table leaves out. */
    public static final int MISSING = -1;

    private final StateSpace states;
    private final FeatureGrid grid;
    private final int perCell;
    private final int[] actions;
    private final int hash;

    /** The action for a state stands at {@code history * states.size() + states.index(state)}. */
    public TablePolicy(StateSpace states, int[] actions) {
        this(states, FeatureGrid.none(), actions);
    }

    /** One such table for each cell of the grid, in their order. */
    public TablePolicy(StateSpace states, FeatureGrid grid, int[] actions) {
        this.states = states;
        this.grid = grid;
        this.actions = actions.clone();
        perCell = (int) (actions.length / grid.size());
        hash = Arrays.hashCode(actions);
    }

    /** Asks the policy about every state once, at every level of the problem's features, which must be discrete. */
    public static TablePolicy of(Problem problem, History history, Policy policy) {
        if (policy instanceof TablePolicy table) {
            return table;
        }
        StateSpace states = new StateSpace(problem);
        List<Feature> features = problem.features();
        FeatureGrid grid = FeatureGrid.ofLevels(features);
        double entries = grid.size() * history.size() * states.size();
        if (entries > SizeLimits.Q_TABLE_ENTRIES) {
            throw new InvalidInputException("a table of this policy has " + Numbers.count(entries)
                    + " entries, above the limit of " + Numbers.count(SizeLimits.Q_TABLE_ENTRIES));
        }
        int[] actions = new int[(int) entries];
        State[] layer = new State[states.layerSize()];
        int[] histories = new int[layer.length];
        for (int start = 0; start < actions.length; start += layer.length) {
            double[] shown = grid.levels(features, start / states.size() / history.size());
            int first = start % states.size();
            Arrays.setAll(layer, backlog -> states.state(first + backlog).withFeatures(shown));
            Arrays.fill(histories, start / states.size() % history.size());
            System.arraycopy(policy.actions(layer, histories), 0, actions, start, layer.length);
        }
        return new TablePolicy(states, grid, actions);
    }

    public int[] actions() {
        return actions.clone();
    }

    public FeatureGrid grid() {
        return grid;
    }

    @Override
    public int action(State state, int history) {
        int action = actions[grid.cell(state) * perCell + history * states.size() + states.index(state)];
        if (action == MISSING) {
            throw new InvalidInputException("the policy table has no row for " + state + ", which it can reach");
        }
        return action;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TablePolicy table
                && hash == table.hash
                && Arrays.equals(actions, table.actions)
                && grid.equals(table.grid);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
