package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.JointAction;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Seeds;

/** An {@link EnvironmentBatch} behind the interface that learners see. */
final class BatchedChannel implements BatchedEnvironment {
    private final Scenario scenario;
    private final Receiver receiver;
    private final long seed;
    private final Map<Integer, EnvironmentBatch> byLanes = new HashMap<>();
    private @Nullable EnvironmentBatch batch;

    BatchedChannel(Scenario scenario, Receiver receiver, long seed) {
        this.scenario = scenario;
        this.receiver = receiver;
        this.seed = seed;
    }

    @Override
    public State[] reset(int lanes) {
        long own = byLanes.isEmpty() ? seed : Seeds.derive(seed, lanes);
        EnvironmentBatch begun =
                byLanes.computeIfAbsent(lanes, unused -> new EnvironmentBatch(scenario, receiver, lanes, own));
        begun.reset();
        batch = begun;
        State[] states = new State[lanes];
        Arrays.setAll(states, begun::state);
        return states;
    }

    @Override
    public Step[] step(int[] actions) {
        return step(Arrays.stream(actions).mapToObj(scenario.problem()::action).toArray(JointAction[]::new));
    }

    @Override
    public Step[] step(JointAction[] actions) {
        EnvironmentBatch playing = batch;
        if (playing == null) {
            throw new IllegalStateException("no episode is in progress; call reset first");
        }
        playing.step(actions);
        Step[] steps = new Step[actions.length];
        Arrays.setAll(steps, lane -> playing.latestStep(lane, actions[lane]));
        return steps;
    }
}
