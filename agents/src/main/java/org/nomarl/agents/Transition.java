package org.nomarl.agents;

import java.util.List;
import org.nomarl.env.State;

/**
 * One slot as a learner saw it. It holds no multiplier, so it stays valid while they move.
 *
 * @param lane which of the episodes that run side by side it belongs to
 * @param action its number, or -1 where it had several transmissions or none
 * @param transmissions the numbers of all that it sent
 * @param reward the environment's own; {@link Round#lagrangian()} prices the costs against it
 * @param acks bit {@code u} is set when user {@code u} acknowledged; always 0 in a black-box run
 */
public record Transition(
        int lane,
        State state,
        int history,
        int action,
        double reward,
        double[] costs,
        long acks,
        State next,
        int nextHistory,
        List<Integer> transmissions) {
    /** A slot with one transmission. */
    public Transition(
            int lane,
            State state,
            int history,
            int action,
            double reward,
            double[] costs,
            long acks,
            State next,
            int nextHistory) {
        this(lane, state, history, action, reward, costs, acks, next, nextHistory, List.of(action));
    }

    /** Whether the episode ended here. */
    public boolean terminated() {
        return next.slotsLeft() == 0;
    }
}
