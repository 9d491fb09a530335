package org.nomarl.agents;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.Step;
import org.nomarl.models.Policy;
import org.nomarl.models.QTable;

/** Textbook Q-learning: one update of the visited state after each slot. */
final class OnlineQLearning implements Agent {
    private final QLearningSettings settings;
    private @Nullable Task task;
    private @Nullable QTable table;
    private double[] multipliers = {};
    private double squaredError;
    private long updates;

    OnlineQLearning(QLearningSettings settings) {
        this.settings = settings;
    }

    @Override
    public void start(Task started) {
        task = started;
        table = new QTable(started.problem(), started.history(), started.actions());
    }

    @Override
    public void beginRound(Round round) {
        multipliers = round.multipliers();
        squaredError = 0;
        updates = 0;
    }

    @Override
    public int act(State state, int history, Round round) {
        int[] actions = requireNonNull(task).actions();
        return settings.exploration()
                .act(
                        (at, after) -> actions[requireNonNull(table).bestChoice(at, after)],
                        state,
                        history,
                        round,
                        actions);
    }

    @Override
    public void observe(State state, int history, int action, long acks) {
        Step step = Step.of(requireNonNull(task).problem(), state, action, acks);
        double target = step.reward();
        if (step.terminated()) {
            for (int limit = 0; limit < multipliers.length; limit++) {
                target -= multipliers[limit] * step.costs()[limit];
            }
        } else {
            int next = task.history().next(history, action, acks);
            target += requireNonNull(table)
                    .layer(step.state().slotsLeft(), next)[place(step.state(), table.bestChoice(step.state(), next))];
        }
        double[] layer = requireNonNull(table).layer(state.slotsLeft(), history);
        int place = place(state, Arrays.binarySearch(task.actions(), action));
        double error = target - layer[place];
        layer[place] += settings.learningRate() * error;
        squaredError += error * error;
        updates++;
    }

    private int place(State state, int choice) {
        StateSpace states = requireNonNull(table).states();
        return choice * states.layerSize() + states.index(state) % states.layerSize();
    }

    @Override
    public double learn(Round round) {
        return squaredError / Math.max(1, updates);
    }

    @Override
    public Policy greedyPolicy() {
        return requireNonNull(table).greedyPolicy();
    }

    @Override
    public void save(DataOutput out) throws IOException {
        requireNonNull(table).save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        requireNonNull(table).restore(in);
    }
}
