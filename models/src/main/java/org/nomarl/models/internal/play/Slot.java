package org.nomarl.models.internal.play;

import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;

/**
 * One slot as it was played. It holds no multiplier, so it stays valid while they move.
 *
 * @param lane which of the episodes that run side by side it belongs to
 * @param acks bit {@code u} is set when user {@code u} acknowledged
 */
public record Slot(
        int lane,
        State state,
        int history,
        JointAction action,
        double reward,
        double[] costs,
        long acks,
        State next,
        int nextHistory) {
    /** The slot that the rules make of these acknowledgements, after which these features are shown. */
    public static Slot of(
            Problem problem,
            State state,
            int history,
            JointAction action,
            long acks,
            double[] nextFeatures,
            int nextHistory) {
        State next = problem.next(state, action, acks).withFeatures(nextFeatures);
        return new Slot(
                0,
                state,
                history,
                action,
                action.reward(acks),
                problem.costs(action, acks, next),
                acks,
                next,
                nextHistory);
    }

    public boolean terminated() {
        return next.slotsLeft() == 0;
    }

    /** What a black box is shown of it. */
    public Slot withoutAcks() {
        return new Slot(lane, state, history, action, reward, costs, 0, next, nextHistory);
    }
}
