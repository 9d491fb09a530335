package org.nomarl.models;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.documents.Binary;

/** A table of action values Q(s, a) over a chosen list of actions. A <em>choice</em> is an index into that list. */
public final class QTable {
    private final StateSpace states;
    private final int[] actions;
    private final int histories;
    /** Q-values as {@code [(slotsLeft - 1) * histories + history][choice * layerSize + backlogIndex]}. */
    private final double[][] layers;

    /** Refuses a table past the size limit before allocating it. */
    public QTable(Problem problem, History history, int[] actions) {
        checkFits(problem, history.size(), actions.length);
        states = new StateSpace(problem);
        this.actions = actions.clone();
        histories = history.size();
        layers = new double[problem.slots() * histories][actions.length * states.layerSize()];
    }

    public static void checkFits(Problem problem, int histories, int actions) {
        double entries = (double) new StateSpace(problem).size() * histories * actions;
        if (entries > SizeLimits.Q_TABLE_ENTRIES) {
            throw new InvalidInputException("a Q-table for " + Numbers.count(problem.stateCount() * histories)
                    + " states and " + Numbers.count(actions) + " actions has " + Numbers.count(entries)
                    + " entries, above the limit of " + Numbers.count(SizeLimits.Q_TABLE_ENTRIES)
                    + "; use DQN (train --agent dqn), which needs no table");
        }
    }

    public StateSpace states() {
        return states;
    }

    /** The values of one slot and history, not copied, as {@code [choice * layerSize + backlogIndex]}. */
    public double[] layer(int slotsLeft, int history) {
        return layers[(slotsLeft - 1) * histories + history];
    }

    /** The greedy choice; ties go to the first. */
    public int bestChoice(State state, int history) {
        double[] layer = layer(state.slotsLeft(), history);
        int width = states.layerSize();
        int backlog = states.index(state) % width;
        int best = 0;
        for (int choice = 1; choice < actions.length; choice++) {
            if (layer[choice * width + backlog] > layer[best * width + backlog]) {
                best = choice;
            }
        }
        return best;
    }

    /** Fills in max Q(s, a) and the greedy action for every backlog of one slot and history. */
    public void maximise(int slotsLeft, int history, double[] bestValues, int[] bestActions, int actionsOffset) {
        double[] layer = layer(slotsLeft, history);
        int width = states.layerSize();
        Arrays.fill(bestValues, Double.NEGATIVE_INFINITY);
        for (int choice = 0; choice < actions.length; choice++) {
            for (int backlog = 0; backlog < width; backlog++) {
                if (layer[choice * width + backlog] > bestValues[backlog]) {
                    bestValues[backlog] = layer[choice * width + backlog];
                    bestActions[actionsOffset + backlog] = actions[choice];
                }
            }
        }
    }

    public TablePolicy greedyPolicy() {
        int[] greedy = new int[histories * states.size()];
        double[] values = new double[states.layerSize()];
        for (int at = 0; at < layers.length; at++) {
            int slot = at / histories;
            int history = at % histories;
            maximise(slot + 1, history, values, greedy, history * states.size() + slot * states.layerSize());
        }
        return new TablePolicy(states, greedy);
    }

    public void save(DataOutput out) throws IOException {
        for (double[] layer : layers) {
            Binary.write(out, layer);
        }
    }

    public void restore(DataInput in) throws IOException {
        for (int at = 0; at < layers.length; at++) {
            layers[at] = Binary.readDoubles(in);
        }
    }
}
