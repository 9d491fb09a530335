package org.nomarl.solver;

import org.nomarl.env.Problem;
import org.nomarl.planning.internal.relaxation.CoupledProblem;

/** The numbers of episodes for tuning an index policy and for confirming it. */
record SimulationBudget(long searching, long confirming) {
    /** The usual work of tuning and confirming together, in the units of {@link CoupledProblem#slotProblemsWork}. */
    private static final double USUAL_WORK = 6e9;

    /** The work per user of simulating one slot, apart from choosing its action. */
    private static final double USERS_WORK = 60;

    private static final double MOST_SLOTS = 1.6e6;

    /** Small limits may take up to this multiple of the usual work, in order to see {@code ENOUGH_OUTAGES}. */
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
