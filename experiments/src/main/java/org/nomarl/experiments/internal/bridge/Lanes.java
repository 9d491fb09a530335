package org.nomarl.experiments.internal.bridge;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Scenario;

/** Parallel episodes (lanes) whose actions and results are in buffers shared with NumPy, one row per lane. */
public final class Lanes {
    private final Scenario scenario;
    private final Problem problem;
    private final int lanes;
    private final LongBuffer chosen;
    private final LaneObservations observations;
    private final LaneOutcomes outcomes;

    /** By lane, a bit mask of the users who acknowledged the latest slot. */
    private final LongBuffer acknowledged;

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
            ByteBuffer outcomes,
            ByteBuffer acks) {
        acknowledged = acks.order(ByteOrder.nativeOrder()).asLongBuffer();
        this.scenario = scenario;
        this.lanes = lanes;
        problem = scenario.problem();
        this.chosen = chosen.order(ByteOrder.nativeOrder()).asLongBuffer();
        this.observations = new LaneObservations(
                problem, lanes, observations.order(ByteOrder.nativeOrder()).asFloatBuffer());
        this.outcomes = new LaneOutcomes(
                problem, lanes, outcomes.order(ByteOrder.nativeOrder()).asDoubleBuffer());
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
        observations.write(batch);
        outcomes.begin(batch);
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
        observations.write(batch);
        outcomes.write(batch, actions);
        long[] acks = new long[lanes];
        Arrays.setAll(acks, batch::acks);
        acknowledged.put(0, acks);
        played.add(actions);
        heard.add(acks);
        return batch.slotsLeft() == 0;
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
            int[] numbers = Arrays.copyOfRange(
                    played.get(slot), lane * problem.subchannels(), (lane + 1) * problem.subchannels());
            for (Transmission sent : action(slot, lane).transmissions()) {
                // An action leaves out idle subchannels. Of equal transmissions, only the first can have signals.
                int subchannel = ArrayUtils.indexOf(numbers, sent.number());
                List<Signal> signals = sent.signals();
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
