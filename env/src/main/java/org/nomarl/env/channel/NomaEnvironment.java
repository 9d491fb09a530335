package org.nomarl.env.channel;

import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.Environment;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Sharing;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Seeds;

/** The channel: it draws a fading gain for every user in every slot, and passes it through the receiver. */
public final class NomaEnvironment implements Environment {
    private final Scenario scenario;
    private final Problem problem;
    private final Receiver receiver;
    private final State initial;
    private final double[] gains;
    private Fading.Sampler[] fading;

    /** A batch of one episode, for scenarios with features, traffic, short packets or several subchannels; else null. */
    private @Nullable EnvironmentBatch lane;

    private State state = new State(0);

    /** The stream starts from seed 0 until {@link #reset(long)} says otherwise. */
    public NomaEnvironment(Scenario scenario) {
        this.scenario = scenario;
        problem = scenario.problem();
        receiver = new Receiver(scenario);
        initial = problem.initialState();
        gains = new double[scenario.links().size()];
        fading = startFading(scenario, 0);
        lane = problem.features().isEmpty()
                        && !problem.hasTraffic()
                        && !scenario.reception().shortPackets()
                        && problem.subchannels() == 1
                ? null
                : new EnvironmentBatch(scenario, receiver, 1, 0);
    }

    private static Fading.Sampler[] startFading(Scenario scenario, long seed) {
        UniformRandomProvider random = Seeds.stream(seed);
        return scenario.links().stream()
                .map(link -> link.fading().start(random))
                .toArray(Fading.Sampler[]::new);
    }

    @Override
    public Problem problem() {
        return problem;
    }

    @Override
    public State reset(long seed) {
        fading = startFading(scenario, seed);
        lane = lane == null ? null : new EnvironmentBatch(scenario, receiver, 1, seed);
        return reset();
    }

    @Override
    public State reset() {
        if (lane != null) {
            lane.reset();
            state = lane.state(0);
            return state;
        }
        for (Fading.Sampler sampler : fading) {
            sampler.reset();
        }
        state = initial;
        return state;
    }

    @Override
    public Step step(int action) {
        return step(problem.action(action));
    }

    @Override
    public Step step(JointAction action) {
        if (state.slotsLeft() == 0) {
            throw new IllegalStateException("no episode is in progress; call reset first");
        }

        Step step = lane == null ? byThresholds(action) : inLane(lane, action);
        state = step.state();
        return step;
    }

    private static Step inLane(EnvironmentBatch batch, JointAction action) {
        batch.step(new JointAction[] {action});
        return batch.latestStep(0, action);
    }

    private Step byThresholds(JointAction action) {
        for (int user = 0; user < gains.length; user++) {
            gains[user] = fading[user].nextGain();
        }
        return Step.of(problem, state, action, receiver.acks(action.number(), gains));
    }

    @Override
    public Sharing sharing() {
        return Sharing.VALID;
    }

    @Override
    public Optional<BatchedEnvironment> batched(long seed) {
        return Optional.of(new BatchedChannel(scenario, receiver, seed));
    }
}
