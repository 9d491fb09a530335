package org.nomarl.agents.internal.learner;

import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;

/**
 * Everything that a model-free learner is told before training starts.
 *
 * @param actions the numbers of the transmissions that the exploration phase has not pruned, in ascending order
 * @param steps the run's whole budget, or the length of its log, in slots
 * @param perUser whether values are kept for each user alone, in place of joint ones over all users' states
 * @param network the factory of a user-written network, if any
 */
public record LearnerInfo(
        Problem problem,
        History history,
        int[] actions,
        Scales scales,
        long seed,
        long steps,
        int rounds,
        boolean perUser,
        @Nullable NetworkFactory network) {
    /** Up to this many observations, a greedy policy is stored as a table, which is faster than its network. */
    private static final double TABULATED_OBSERVATIONS = 50_000;

    /** More transmissions than this are too many to try one by one. */
    private static final int MOST_WHOLE_ACTIONS = 1000;

    public Policy compact(Policy policy) {
        return tabulates() ? TablePolicy.of(problem, history, policy) : policy;
    }

    /** Whether {@link #compact} replaces a policy by a table of its actions. */
    public boolean tabulates() {
        return problem.observationCount() * history.size() <= TABULATED_OBSERVATIONS;
    }

    /** Whether PPO's policy stays stochastic. With many users, its argmax would starve some users of service. */
    public static boolean keepsDraws(Problem problem) {
        return isStepwise(problem, problem.actionCount()) && problem.stateCount() > TABULATED_OBSERVATIONS;
    }

    /** Whether actions are built one part at a time, because there are too many to score whole. */
    public boolean isStepwise() {
        return isStepwise(problem, actions.length);
    }

    public static boolean isStepwise(Problem problem, int transmissions) {
        return problem.subchannels() > 1 || transmissions > MOST_WHOLE_ACTIONS;
    }

    /** Draws a random unpruned transmission for each subchannel. */
    public JointAction anyAction(UniformRandomProvider random) {
        return problem.sent(subchannel -> actions[random.nextInt(actions.length)]);
    }
}
