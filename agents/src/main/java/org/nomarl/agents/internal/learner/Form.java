package org.nomarl.agents.internal.learner;

import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.SizeLimits;

/** Whether a learner keeps values over the joint state of all users, or for each user separately. */
public final class Form {
    public static final String AUTO = "auto";
    public static final String JOINT = "joint";
    public static final String PER_USER = "per-user";

    /** With more users than this, several subchannels or over {@code FEW_STATES} states make the joint form slow. */
    private static final int FEW_USERS = 6;

    private static final double FEW_STATES = 2e5;

    /** Up to this many states a joint network does better, as it sees who else is waiting. Beyond, it is too slow. */
    private static final double MOST_STATES_OF_A_NETWORK = 1e9;

    private Form() {}

    /**
     * Whether a plain Q-function, with an output for each whole action, does as well as one that is split by user. Features
     * multiply a table's rows by those of every user, but cost a network little.
     */
    public static boolean suitsPlainQ(Problem problem, boolean tabular) {
        return problem.users().size() <= 2
                && problem.evolving().isEmpty()
                && !LearnerInfo.isStepwise(problem, problem.actionCount())
                && (!tabular || problem.features().isEmpty());
    }

    /** Whether the joint planner would refuse the problem for its size, were it to keep every action. */
    public static boolean outgrowsJointTable(Problem problem) {
        return problem.features().isEmpty()
                && problem.subchannels() == 1
                && problem.stateCount() * problem.actionCount() > SizeLimits.Q_TABLE_ENTRIES;
    }

    public static boolean isLarge(Problem problem, boolean tabular) {
        int users = problem.users().size();
        return (users > FEW_USERS && problem.subchannels() > 1)
                || (tabular
                        ? !StateSpace.fits(problem) || (users > FEW_USERS && problem.stateCount() > FEW_STATES)
                        : problem.stateCount() > MOST_STATES_OF_A_NETWORK);
    }
}
