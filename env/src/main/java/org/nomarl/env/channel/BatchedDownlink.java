package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Seeds;

/** An {@link EnvironmentBatch} behind the interface that learners see. */
final class BatchedDownlink implements BatchedEnvironment {
    private final Scenario scenario;
    private final Receiver receiver;
    private final long seed;
    private final Map<Integer, EnvironmentBatch> byLanes = new HashMap<>();
    private @Nullable EnvironmentBatch batch;

    BatchedDownlink(Scenario scenario, Receiver receiver, long seed) {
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
        if (batch == null) {
            throw new IllegalStateException("no episode is in progress; call reset first");
        }
        batch.step(actions);
        Step[] steps = new Step[actions.length];
        Arrays.setAll(steps, batch::latestStep);
        return steps;
    }
}
