package org.nomarl.models.internal.play;

import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;

/**
 * One transition. It holds no multiplier, so it stays valid when the multipliers change.
 *
 * @param lane the index of its episode among those that run side by side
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
    /** For a slot that only carries an action and features, and whose next state is drawn again before it is used. */
    public static final int[] NO_ARRIVALS = {};

    /** The transition of these acknowledgements and arrivals; {@code nextFeatures} are those of the next state. */
    public static Slot of(
            Problem problem,
            State state,
            int history,
            JointAction action,
            long acks,
            int[] arrived,
            double[] nextFeatures,
            int nextHistory) {
        Step step = Step.of(problem, state, action, acks, arrived).withFeatures(nextFeatures);
        return new Slot(0, state, history, action, step.reward(), step.costs(), acks, step.state(), nextHistory);
    }

    public boolean terminated() {
        return next.slotsLeft() == 0;
    }

    /** The transition as a model-free learner sees it. */
    public Slot withoutAcks() {
        return new Slot(lane, state, history, action, reward, costs, 0, next, nextHistory);
    }
}
