package org.nomarl.agents.internal.experience;

import java.util.stream.IntStream;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.models.History;

/** Episodes whose slots are drawn from experience. */
abstract class ReplayedEpisodes implements BatchedEnvironment {
    private final History history;
    private State[] states = {};
    private int[] histories = {};

    ReplayedEpisodes(History history) {
        this.history = history;
    }

    abstract State first(int lane);

    abstract Step play(int lane, State state, int remembered, int action);

    @Override
    public final State[] reset(int lanes) {
        states = IntStream.range(0, lanes).mapToObj(this::first).toArray(State[]::new);
        histories = new int[lanes];
        return states.clone();
    }

    @Override
    public final Step[] step(int[] actions) {
        Step[] steps = new Step[actions.length];
        for (int lane = 0; lane < steps.length; lane++) {
            steps[lane] = play(lane, states[lane], histories[lane], actions[lane]);
            histories[lane] = history.next(histories[lane], actions[lane], steps[lane].acks());
            states[lane] = steps[lane].state();
        }
        return steps;
    }
}
