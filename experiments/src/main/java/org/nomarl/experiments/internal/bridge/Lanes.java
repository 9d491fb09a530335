package org.nomarl.experiments.internal.bridge;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.Transmission;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.tables.ObservationRows;

/** Parallel episodes (lanes) whose actions and results are in buffers shared with NumPy, one row per lane. */
public final class Lanes {
    private final Scenario scenario;
    private final Problem problem;
    private final Limit[] limits;
    private final @Nullable SignalCosts signalCosts;

    private final double[] row;
    private final int lanes;
    private final java.nio.LongBuffer chosen;
    private final FloatBuffer observations;
    private final DoubleBuffer rewards;
    private final DoubleBuffer contributions;

    /** The actions, as {@code [slot][lane * subchannels + subchannel]}. With {@code begun}, they allow a replay. */
    private final List<int[]> played = new ArrayList<>();

    private final List<long[]> heard = new ArrayList<>();
    private byte[][] begun = {};
    private EnvironmentBatch batch;

    public Lanes(
            Scenario scenario,
            int lanes,
            ByteBuffer chosen,
            ByteBuffer observations,
            ByteBuffer rewards,
            ByteBuffer contributions) {
        this.scenario = scenario;
        this.lanes = lanes;
        this.chosen = chosen.order(ByteOrder.nativeOrder()).asLongBuffer();
        this.observations = observations.order(ByteOrder.nativeOrder()).asFloatBuffer();
        this.rewards = rewards.order(ByteOrder.nativeOrder()).asDoubleBuffer();
        this.contributions = contributions.order(ByteOrder.nativeOrder()).asDoubleBuffer();
        problem = scenario.problem();
        limits = problem.limits().toArray(Limit[]::new);
        signalCosts = problem.limitsOnlyOutages() ? null : new SignalCosts(problem);
        row = new double[limits.length];

        batch = new EnvironmentBatch(scenario, lanes, 0);
    }

    public void seed(long seed) {
        batch = new EnvironmentBatch(scenario, lanes, seed);
    }

    public void reset() {
        begun = batch.streamPositions();
        played.clear();
        heard.clear();
        batch.reset();
        show();
    }

    /** Plays one slot in every lane, and returns whether the episodes have ended. */
    public boolean step() {
        int[] actions = new int[lanes * problem.subchannels()];
        int count = ForeignPolicy.choices(problem);
        for (int at = 0; at < actions.length; at++) {
            actions[at] = ForeignPolicy.checked(chosen.get(at), count);
        }
        return play(actions);
    }

    private boolean play(int[] actions) {
        batch.step(actions);
        show();
        boolean ended = batch.slotsLeft() == 0;
        long[] acks = new long[lanes];
        for (int lane = 0; lane < lanes; lane++) {
            acks[lane] = batch.acks(lane);
            rewards.put(lane, batch.reward(lane));
            showLimits(actions, lane, ended);
        }
        played.add(actions);
        heard.add(acks);
        return ended;
    }

    /** Writes the slot's contribution to each limit. Only the deadline's costs need a state to be built. */
    private void showLimits(int[] actions, int lane, boolean ended) {
        State end = ended ? batch.state(lane) : null;
        Arrays.fill(row, 0);
        for (int at = 0; end != null && at < row.length; at++) {
            row[at] = limits[at].valuePerCost() * limits[at].atDeadline(end) + 0.0;
        }
        if (signalCosts != null) {
            signalCosts.add(actions, lane * problem.subchannels(), batch.acks(lane), row);
        }
        contributions.put(lane * row.length, row);
    }

    /** Writes the observations in the layout of {@link ObservationRows}, without allocating states. */
    private void show() {
        int payloads = problem.processes().size();
        int features = problem.features().size();
        for (int lane = 0, at = 0; lane < lanes; lane++) {
            observations.put(at++, (float) batch.slotsLeft());
            for (int payload = 0; payload < payloads; payload++) {
                observations.put(at++, (float) batch.backlog(lane, payload));
            }
            for (int feature = 0; feature < features; feature++) {
                observations.put(at++, (float) batch.feature(lane, feature));
            }
        }
    }

    /** The positions of the random streams at the latest reset. Empty before the first reset. */
    public byte[][] begun() {
        return begun;
    }

    public int[][] played() {
        return played.toArray(int[][]::new);
    }

    /** Restores another instance's episodes by replaying its actions from the same stream positions. */
    public void replay(byte[][] positions, int[][] actions) {
        batch.moveStreams(positions);
        reset();
        Arrays.stream(actions).forEach(this::play);
    }

    private JointAction action(int slot, int lane) {
        return problem.sent(subchannel -> played.get(slot)[lane * problem.subchannels() + subchannel]);
    }

    /** A lane's signals so far, five numbers each: slot, subchannel, decoding position, user, and 1 if acknowledged. */
    public int[] signals(int lane) {
        IntStream.Builder all = IntStream.builder();
        for (int slot = 0; slot < played.size(); slot++) {
            List<Transmission> sent = action(slot, lane).transmissions();
            for (int subchannel = 0; subchannel < sent.size(); subchannel++) {
                List<Signal> signals = sent.get(subchannel).signals();
                for (Signal signal : signals) {
                    all.add(slot)
                            .add(subchannel)
                            .add(signals.indexOf(signal))
                            .add(signal.user())
                            .add(signal.isAcknowledged(heard.get(slot)[lane]) ? 1 : 0);
                }
            }
        }
        return all.build().toArray();
    }

    /** Describes a lane's state, and its latest slot if it has played one. */
    public String describe(int lane) {
        if (played.isEmpty()) {
            return batch.state(lane).toString();
        }
        String sent = action(played.size() - 1, lane).transmissions().stream()
                .map(one -> describe(one, batch.acks(lane)))
                .collect(Collectors.joining("; "));
        return (sent.isEmpty() ? "idle" : sent) + "; " + batch.state(lane);
    }

    private String describe(Transmission sent, long acks) {
        String fates = sent.signals().stream()
                .sorted(Comparator.comparingInt(Signal::user))
                .map(signal -> "user " + (signal.user() + 1) + (signal.isAcknowledged(acks) ? " decoded" : " missed"))
                .collect(Collectors.joining(", "));
        return problem.actions().get(sent.number()) + ": " + (fates.isEmpty() ? "nothing sent" : fates);
    }
}
