package org.nomarl.experiments.internal.bridge;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Comparator;
import java.util.stream.Collectors;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.tables.ObservationRows;

/** A batch of episodes that reads its actions from, and writes all it shows to, memory that NumPy shares. */
public final class Lanes {
    private final Scenario scenario;
    private final Problem problem;
    private final Limit[] limits;
    private final int payloads;
    private final int features;
    private final int[] actions;
    private final java.nio.LongBuffer chosen;
    private final FloatBuffer observations;
    private final DoubleBuffer rewards;
    private final DoubleBuffer costs;
    private EnvironmentBatch batch;

    public Lanes(Scenario scenario, ByteBuffer chosen, ByteBuffer observations, ByteBuffer rewards, ByteBuffer costs) {
        this.scenario = scenario;
        this.chosen = chosen.order(ByteOrder.nativeOrder()).asLongBuffer();
        this.observations = observations.order(ByteOrder.nativeOrder()).asFloatBuffer();
        this.rewards = rewards.order(ByteOrder.nativeOrder()).asDoubleBuffer();
        this.costs = costs.order(ByteOrder.nativeOrder()).asDoubleBuffer();
        problem = scenario.problem();
        if (problem.subchannels() > 1 || !problem.limitsOnlyOutages()) {
            throw new InvalidInputException(
                    "Python's environments take one subchannel, and one outage limit for each reliable user");
        }
        limits = problem.limits().toArray(Limit[]::new);
        payloads = problem.reliable().size();
        features = problem.features().size();
        actions = new int[this.chosen.capacity()];
        batch = new EnvironmentBatch(scenario, actions.length, 0);
    }

    public void seed(long seed) {
        batch = new EnvironmentBatch(scenario, actions.length, seed);
    }

    public void reset() {
        batch.reset();
        show();
    }

    /** Returns whether the episodes have ended. */
    public boolean step() {
        int count = problem.actionCount();
        for (int lane = 0; lane < actions.length; lane++) {
            actions[lane] = ForeignPolicy.checked(chosen.get(lane), count);
        }
        batch.step(actions);
        show();
        boolean ended = batch.slotsLeft() == 0;
        for (int lane = 0; lane < actions.length; lane++) {
            rewards.put(lane, batch.reward(lane));
            // A state is made only at the deadline, so that the other slots allocate nothing.
            State end = ended ? batch.state(lane) : null;
            JointAction action = problem.action(actions[lane]);
            for (int limit = 0; limit < limits.length; limit++) {
                costs.put(
                        lane * limits.length + limit,
                        action.cost(limits[limit], batch.acks(lane))
                                + (end == null ? 0 : limits[limit].atDeadline(end)));
            }
        }
        return ended;
    }

    /** Writes {@link ObservationRows} without making states. */
    private void show() {
        for (int lane = 0, at = 0; lane < actions.length; lane++) {
            observations.put(at++, (float) batch.slotsLeft());
            for (int payload = 0; payload < payloads; payload++) {
                observations.put(at++, (float) batch.backlog(lane, payload));
            }
            for (int feature = 0; feature < features; feature++) {
                observations.put(at++, (float) batch.feature(lane, feature));
            }
        }
    }

    /** One lane's state, and its latest slot if it has played one. */
    public String describe(int lane) {
        if (batch.slotsLeft() == problem.slots()) {
            return batch.state(lane).toString();
        }
        String heard = problem.action(actions[lane]).signals().stream()
                .sorted(Comparator.comparingInt(Signal::user))
                .map(signal -> "user " + (signal.user() + 1)
                        + (signal.isAcknowledged(batch.acks(lane)) ? " decoded" : " missed"))
                .collect(Collectors.joining(", "));
        return problem.actions().get(actions[lane]) + ": " + (heard.isEmpty() ? "nothing sent" : heard) + "; "
                + batch.state(lane);
    }
}
