package org.nomarl.models;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.models.internal.actions.ActionList;

/** A deterministic policy that looks its action up in a table. */
public final class TablePolicy implements Policy {
    /** Marks a state that the table leaves out. */
    public static final int MISSING = -1;

    private static final int ASKED_AT_ONCE = 1024;

    private final StateSpace states;
    private final FeatureGrid grid;
    private final int perCell;
    private final int[] actions;
    private final List<JointAction> listed;
    private final int hash;

    /** A table without features; {@code actions} is {@code [history * states.size() + states.index(state)]}. */
    public TablePolicy(StateSpace states, int[] actions) {
        this(states, FeatureGrid.none(), actions);
    }

    /** A table with features; {@code actions} is {@code [(cell * histories + history) * states + state]}. */
    public TablePolicy(StateSpace states, FeatureGrid grid, int[] actions) {
        this(states, grid, actions, List.of());
    }

    /** A table for several subchannels, where actions have no numbers: entries index into {@code listed}. */
    public TablePolicy(StateSpace states, FeatureGrid grid, int[] places, List<JointAction> listed) {
        this.states = states;
        this.grid = grid;
        // Listing only the actions used, in order of first use, makes tables that act alike equal.
        ActionList used = new ActionList(listed.isEmpty());
        int[] renumbered = new int[listed.size()];
        Arrays.fill(renumbered, MISSING);
        actions = places.clone();
        for (int at = 0; !listed.isEmpty() && at < actions.length; at++) {
            if (places[at] != MISSING && renumbered[places[at]] == MISSING) {
                renumbered[places[at]] = used.placeOf(listed.get(places[at]));
            }
            actions[at] = places[at] == MISSING ? MISSING : renumbered[places[at]];
        }
        this.listed = used.listed();
        perCell = (int) (actions.length / grid.size());
        hash = Arrays.hashCode(actions) + this.listed.hashCode();
    }

    /** Tabulates a policy over every state and every level of the features, which must be discrete. */
    public static TablePolicy of(Problem problem, History history, Policy policy) {
        if (policy instanceof TablePolicy table) {
            return table;
        }
        FeatureGrid grid = FeatureGrid.ofLevels(problem.features());
        return of(problem, history, policy, grid, cell -> grid.levels(problem.features(), cell));
    }

    /** Tabulates a policy on any grid; {@code shownIn} gives the feature values that represent each cell. */
    public static TablePolicy of(
            Problem problem, History history, Policy policy, FeatureGrid grid, IntFunction<double[]> shownIn) {
        if (policy.isRandomized()) {
            throw new InvalidInputException(
                    "the policy draws its actions at random, so no table can hold it; it can only be played");
        }
        StateSpace states = new StateSpace(problem);
        double entries = grid.size() * history.size() * states.size();
        if (entries > SizeLimits.Q_TABLE_ENTRIES) {
            throw new InvalidInputException("a table of this policy has " + Numbers.count(entries)
                    + " entries, above the limit of " + Numbers.count(SizeLimits.Q_TABLE_ENTRIES));
        }
        ActionList list = new ActionList(problem.subchannels() == 1);
        int[] places = new int[(int) entries];
        int perCell = states.size() * history.size();
        double[][] shown = new double[(int) grid.size()][];
        Arrays.setAll(shown, shownIn);
        for (int start = 0; start < places.length; start += ASKED_AT_ONCE) {
            int first = start;
            State[] asked = new State[Math.min(ASKED_AT_ONCE, places.length - start)];
            int[] histories = new int[asked.length];
            Arrays.setAll(
                    asked,
                    at -> states.state((first + at) % states.size()).withFeatures(shown[(first + at) / perCell]));
            Arrays.setAll(histories, at -> (first + at) / states.size() % history.size());
            JointAction[] chosen = policy.choose(problem, asked, histories);
            for (int at = 0; at < chosen.length; at++) {
                places[start + at] = list.placeOf(chosen[at]);
            }
        }
        return new TablePolicy(states, grid, places, list.listed());
    }

    /** The entries: action numbers or, if there are {@link #listed} actions, indices into that list. */
    public int[] actions() {
        return actions.clone();
    }

    /** The joint actions that the entries index; empty if the entries are action numbers. */
    public List<JointAction> listed() {
        return listed;
    }

    public FeatureGrid grid() {
        return grid;
    }

    private int entry(State state, int history) {
        int entry = actions[grid.cell(state) * perCell + history * states.size() + states.index(state)];
        if (entry == MISSING) {
            throw new InvalidInputException("the policy table has no row for " + state + ", which it can reach");
        }
        return entry;
    }

    @Override
    public int action(State state, int history) {
        return listed.isEmpty()
                ? entry(state, history)
                : listed.get(entry(state, history)).number();
    }

    @Override
    public JointAction[] choose(Problem problem, State[] asked, int[] histories) {
        JointAction[] chosen = new JointAction[asked.length];
        for (int at = 0; at < chosen.length; at++) {
            int entry = entry(asked[at], histories[at]);
            chosen[at] = listed.isEmpty() ? problem.action(entry) : listed.get(entry);
        }
        return chosen;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TablePolicy table
                && hash == table.hash
                && Arrays.equals(actions, table.actions)
                && listed.equals(table.listed)
                && grid.equals(table.grid);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
