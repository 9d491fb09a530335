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
 * All that a black box is told.
 *
 * @param actions the transmissions still worth trying, in ascending order
 * @param steps the run's whole budget, or the length of its log
 * @param perUser whether values are kept for each user alone, in place of joint ones over all users' states
 * @param network the user's own, if any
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
    /** Up to this many observations, a greedy policy is kept as a table, which is smaller and faster than its network. */
    private static final double TABULATED_OBSERVATIONS = 50_000;

    /** More transmissions than this are too many to try one by one. */
    private static final int MOST_WHOLE_ACTIONS = 1000;

    public Policy compact(Policy policy) {
        return tabulates() ? TablePolicy.of(problem, history, policy) : policy;
    }

    /** Whether {@link #compact} keeps a policy's answers in place of the policy. */
    public boolean tabulates() {
        return problem.observationCount() * history.size() <= TABULATED_OBSERVATIONS;
    }

    /** Whether an actor's policy keeps its draws. Among many users, the likeliest parts alone would undo the shares that their limits need. */
    public static boolean keepsDraws(Problem problem) {
        return isStepwise(problem, problem.actionCount()) && problem.stateCount() > TABULATED_OBSERVATIONS;
    }

    /** Whether a learner that scores choices builds its actions in steps. */
    public boolean isStepwise() {
        return isStepwise(problem, actions.length);
    }

    public static boolean isStepwise(Problem problem, int transmissions) {
        return problem.subchannels() > 1 || transmissions > MOST_WHOLE_ACTIONS;
    }

    /** Of the transmissions that are still worth trying, a random one for each subchannel. */
    public JointAction anyAction(UniformRandomProvider random) {
        return problem.sent(subchannel -> actions[random.nextInt(actions.length)]);
    }
}
