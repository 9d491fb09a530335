package org.nomarl.env.log;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.tables.ActionColumns;

/**
 * One slot of a log.
 *
 *
 * @param episode the episode's number, from 1
 * @param slot the slot within the episode, from 1
 * @param action the number of its first transmission, or {@link #IDLE}
 * @param acks bit {@code u} is set when user {@code u} acknowledged
 * @param features what was shown when the action was chosen: a value for each of the problem's features, or none
 * @param blind whether the action was chosen without channel knowledge beyond those features
 * @param further the transmissions on its other subchannels
 * @param arrived by reliable user, the packets that arrived as the slot began; empty where the log does not say
 */
public record LoggedSlot(
        long episode,
        int slot,
        int action,
        long acks,
        List<Double> features,
        boolean blind,
        List<Integer> further,
        List<Integer> arrived) {
    /** The action number of a slot in which every subchannel is idle. */
    public static final int IDLE = ActionColumns.IDLE;

    public LoggedSlot {
        features = List.copyOf(features);
        further = List.copyOf(further);
        arrived = List.copyOf(arrived);
    }

    /** A slot without arrivals. */
    public LoggedSlot(
            long episode,
            int slot,
            int action,
            long acks,
            List<Double> features,
            boolean blind,
            List<Integer> further) {
        this(episode, slot, action, acks, features, blind, further, List.of());
    }

    /** The same slot, begun by messages of these sizes: one entry for each reliable user, with 0 for none. */
    public LoggedSlot withArrivals(int... packets) {
        return new LoggedSlot(
                episode,
                slot,
                action,
                acks,
                features,
                blind,
                further,
                Arrays.stream(packets).boxed().toList());
    }

    public int[] arrivals() {
        return arrived.stream().mapToInt(packets -> packets).toArray();
    }

    public LoggedSlot(long episode, int slot, int action, long acks, List<Double> features, boolean blind) {
        this(episode, slot, action, acks, features, blind, List.of());
    }

    /** A slot whose action was chosen from the state alone. */
    public LoggedSlot(long episode, int slot, int action, long acks) {
        this(episode, slot, action, acks, List.of(), true);
    }

    public static LoggedSlot of(
            long episode, int slot, JointAction action, long acks, List<Double> features, boolean blind) {
        List<Transmission> sent = action.transmissions();
        return new LoggedSlot(
                episode,
                slot,
                sent.isEmpty() ? IDLE : sent.get(0).number(),
                acks,
                features,
                blind,
                sent.size() < 2
                        ? List.of()
                        : sent.stream().skip(1).map(Transmission::number).toList());
    }

    public JointAction played(Problem problem) {
        return action != IDLE && further.isEmpty()
                ? problem.action(action)
                : problem.jointAction(Stream.concat(Stream.of(action), further.stream())
                        .mapToInt(number -> number)
                        .filter(number -> number != IDLE)
                        .toArray());
    }

    LoggedSlot numbered(long otherEpisode, int otherSlot) {
        return new LoggedSlot(otherEpisode, otherSlot, action, acks, features, blind, further, arrived);
    }

    /** The state with this slot's features. */
    public State showing(State state) {
        double[] values = new double[features.size()];
        Arrays.setAll(values, features::get);
        return features.isEmpty() ? state : state.withFeatures(values);
    }
}
