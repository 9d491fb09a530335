package org.nomarl.models.internal.play;

import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.Step;

/**
 * One transition. It holds no multiplier, so it stays valid when the multipliers change.
 *
 * @param lane the index of its episode among those that run side by side
 * @param acks bit {@code u} is set when user {@code u} acknowledged
 * @param rewardByUser what each throughput user earned, as {@code [user]}; empty where the environment does not say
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
        int nextHistory,
        double[] rewardByUser) {
    /** A slot of an environment that does not say who earned its reward. */
    public Slot(
            int lane,
            State state,
            int history,
            JointAction action,
            double reward,
            double[] costs,
            long acks,
            State next,
            int nextHistory) {
        this(lane, state, history, action, reward, costs, acks, next, nextHistory, ArrayUtils.EMPTY_DOUBLE_ARRAY);
    }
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

    /** The transition as a model-free learner sees it. It has the reward by user if {@code users} is above 0. */
    public Slot withoutAcks(int users) {
        double[] byUser = users == 0 ? ArrayUtils.EMPTY_DOUBLE_ARRAY : new double[users];
        for (int at = 0; users > 0 && at < action.signals().size(); at++) {
            Signal signal = action.signals().get(at);
            byUser[signal.user()] = signal.isAcknowledged(acks) ? signal.weightedReward() : 0;
        }
        return new Slot(lane, state, history, action, reward, costs, 0, next, nextHistory, byUser);
    }
}
