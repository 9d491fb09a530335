package org.nomarl.env.log;

import java.util.Arrays;
import java.util.List;
import org.nomarl.env.State;

/**
 * One row of a log.
 *
 * @param episode the episode's number, from 1
 * @param slot the slot within the episode, from 1
 * @param acks bit {@code u} is set when user {@code u} acknowledged
 * @param features what was shown when the action was chosen: a value for each of the problem's features, or none
 * @param blind whether the action was chosen from nothing but the state and those features
 */
public record LoggedSlot(long episode, int slot, int action, long acks, List<Double> features, boolean blind) {
    public LoggedSlot {
        features = List.copyOf(features);
    }

    /** A slot whose action was chosen from the state alone. */
    public LoggedSlot(long episode, int slot, int action, long acks) {
        this(episode, slot, action, acks, List.of(), true);
    }

    /** The state with this slot's features. */
    public State showing(State state) {
        double[] values = new double[features.size()];
        Arrays.setAll(values, features::get);
        return features.isEmpty() ? state : state.withFeatures(values);
    }
}
