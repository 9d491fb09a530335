package org.nomarl.experiments.internal.bridge;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.stream.Collectors;
import org.nomarl.env.Action;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Scenario;

/** A batch of episodes that reads its actions from, and writes all it shows to, memory that NumPy shares. */
public final class Lanes {
    private final Scenario scenario;
    private final int limits;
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
        limits = scenario.problem().limitCount();
        features = scenario.problem().features().size();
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
        int count = scenario.problem().actions().size();
        for (int lane = 0; lane < actions.length; lane++) {
            actions[lane] = ForeignPolicy.checked(chosen.get(lane), count);
        }
        batch.step(actions);
        show();
        boolean ended = batch.slotsLeft() == 0;
        for (int lane = 0; lane < actions.length; lane++) {
            rewards.put(lane, batch.reward(lane));
            for (int limit = 0; limit < limits; limit++) {
                costs.put(lane * limits + limit, ended && batch.backlog(lane, limit) > 0 ? 1 : 0);
            }
        }
        return ended;
    }

    private void show() {
        for (int lane = 0, at = 0; lane < actions.length; lane++) {
            observations.put(at++, (float) batch.slotsLeft());
            for (int limit = 0; limit < limits; limit++) {
                observations.put(at++, (float) batch.backlog(lane, limit));
            }
            for (int feature = 0; feature < features; feature++) {
                observations.put(at++, (float) batch.feature(lane, feature));
            }
        }
    }

    /** One lane's state, and its latest slot if it has played one. */
    public String describe(int lane) {
        Problem problem = scenario.problem();
        if (batch.slotsLeft() == problem.slots()) {
            return batch.state(lane).toString();
        }
        Action action = problem.actions().get(actions[lane]);
        String heard = action.order().stream()
                .filter(user -> action.rates().get(user) > 0)
                .sorted()
                .map(user -> "user " + (user + 1) + ((batch.acks(lane) >>> user & 1) != 0 ? " decoded" : " missed"))
                .collect(Collectors.joining(", "));
        return action + ": " + (heard.isEmpty() ? "nothing sent" : heard) + "; " + batch.state(lane);
    }
}
