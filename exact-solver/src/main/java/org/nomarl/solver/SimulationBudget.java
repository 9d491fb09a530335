package org.nomarl.solver;

import org.nomarl.env.Problem;
import org.nomarl.planning.internal.relaxation.CoupledProblem;

/** How many episodes tuning and confirming a priced plan may play. */
record SimulationBudget(long searching, long confirming) {
    /** In {@link CoupledProblem#slotProblemsWork work}, for both together. */
    private static final double USUAL_WORK = 6e9;

    /** What a slot takes beside the choice of its action, for each user. */
    private static final double USERS_WORK = 60;

    private static final double MOST_SLOTS = 1.6e6;

    /** Small limits get up to so many times the usual work, to see this many outages. */
    private static final double MOST_EXTRA = 20;

    private static final double ENOUGH_OUTAGES = 200;
    private static final double FEWEST_EPISODES = 20;

    static SimulationBudget of(CoupledProblem coupled, double effort) {
        Problem problem = coupled.problem();
        double usual = effort
                * Math.min(
                        MOST_SLOTS / problem.slots(),
                        USUAL_WORK
                                / (coupled.slotProblemsWork()
                                        + USERS_WORK
                                                * problem.slots()
                                                * problem.users().size()));
        double tightest = problem.rarestBound();
        double episodes =
                Math.max(Math.max(FEWEST_EPISODES, usual), Math.min(MOST_EXTRA * usual, ENOUGH_OUTAGES / tightest));
        return new SimulationBudget((long) (0.55 * episodes), (long) (0.6 * episodes));
    }
}
