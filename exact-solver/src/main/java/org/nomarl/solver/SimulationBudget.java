package org.nomarl.solver;

import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.planning.internal.relaxation.CoupledProblem;
import org.nomarl.planning.internal.relaxation.DualDescent;

/** The numbers of episodes for tuning an index policy and for confirming it. */
record SimulationBudget(long searching, long confirming) {
    /** The usual work of tuning and confirming together, in the units of {@link CoupledProblem#slotProblemsWork}. */
    private static final double USUAL_WORK = 6e9;

    /** The work per user of simulating one slot, apart from choosing its action. */
    private static final double USERS_WORK = 60;

    private static final double MOST_SLOTS = 1.8e6;

    /** Beginning and scoring an episode costs about as much as this many slots. */
    private static final double SLOTS_PER_RESET = 4;

    /** Small limits may take up to this multiple of the usual work, in order to see {@code ENOUGH_OUTAGES}. */
    private static final double MOST_EXTRA = 20;

    private static final double ENOUGH_OUTAGES = 200;
    private static final double FEWEST_EPISODES = 20;

    /** The most that the episodes are multiplied by where a small margin on a limit costs much of the objective. */
    private static final double MOST_FOR_DEAR_MARGINS = 5;

    /** The share of the bound that the confidence margins may cost before more episodes are played. */
    private static final double SMALL_LOSS = 0.0015;

    private static final double SLOT_VARIANCE = 0.2;

    /** The main trial plays this share of all episodes, and tuning and the other trials the rest. */
    private static final double MAIN_TRIAL_SHARE = 0.3;

    /** A plan has some outages, so it needs about this many times the episodes of one that has none. */
    private static final double ROOM_FOR_OUTAGES = 3;

    static SimulationBudget of(DualDescent.DualSolution duals, double effort) {
        CoupledProblem coupled = duals.regions().whole();
        double usual = effort * usualEpisodes(coupled);
        double forOutages = isHopeless(coupled, effort)
                ? 0
                : Math.min(
                        MOST_EXTRA * usual, ENOUGH_OUTAGES / coupled.problem().rarestBound());
        double episodes = Math.max(
                Math.max(FEWEST_EPISODES, forOutages),
                usual
                        * Math.max(
                                1,
                                Math.min(
                                        MOST_FOR_DEAR_MARGINS,
                                        Math.max(leverage(duals), lossToMargins(duals, usual) / SMALL_LOSS))));
        return new SimulationBudget((long) (0.55 * episodes), (long) (0.6 * episodes));
    }

    private static double usualEpisodes(CoupledProblem coupled) {
        Problem problem = coupled.problem();
        return Math.min(
                MOST_SLOTS / (problem.slots() + SLOTS_PER_RESET),
                USUAL_WORK
                        / (coupled.slotProblemsWork()
                                + USERS_WORK * problem.slots() * problem.users().size()));
    }

    /** About the effort whose episodes can confirm the smallest outage limit. */
    static double effortToConfirm(CoupledProblem coupled) {
        Problem problem = coupled.problem();
        return ROOM_FOR_OUTAGES * leastMargin(problem, MOST_EXTRA * usualEpisodes(coupled)) / problem.rarestBound();
    }

    /** The upper confidence bound on an outage that the main trial never sees, out of this many episodes in all. */
    private static double leastMargin(Problem problem, double episodes) {
        double risk =
                (1 - PricedSolver.CONFIDENCE) / Math.max(1, problem.limits().size());
        return -Math.log(risk) / (MAIN_TRIAL_SHARE * episodes);
    }

    /** A rough share of the bound that is lost by staying below each limit by its confidence margin. */
    private static double lossToMargins(DualDescent.DualSolution duals, double episodes) {
        Problem problem = duals.regions().problem();
        double[] multipliers = duals.multipliers();
        double ofRare = leastMargin(problem, episodes);
        // Bernstein's margin, for a cost that is the mean of one term for each slot.
        double ofOther = Math.sqrt(2 * ofRare * SLOT_VARIANCE / problem.slots());
        return IntStream.range(0, multipliers.length)
                        .mapToDouble(at -> multipliers[at]
                                * (problem.limits().get(at).profile().rare() ? ofRare : ofOther))
                        .sum()
                / (Math.abs(duals.bound()) + Double.MIN_NORMAL);
    }

    /** Whether even a plan without a single outage could not be confirmed. */
    static boolean isHopeless(CoupledProblem coupled, double effort) {
        return coupled.problem().rarestBound() < 1 && ROOM_FOR_OUTAGES * effort < effortToConfirm(coupled);
    }

    /** The objective's elasticity: tightening every limit by 1% costs about this many percent of the bound. */
    private static double leverage(DualDescent.DualSolution duals) {
        Problem problem = duals.regions().problem();
        if (problem.objective().isConstant()) {
            return MOST_FOR_DEAR_MARGINS;
        }
        double[] multipliers = duals.multipliers();
        return IntStream.range(0, multipliers.length)
                        .mapToDouble(at -> multipliers[at]
                                * Math.abs(problem.limits().get(at).bound()
                                        - problem.limits().get(at).cost(0)))
                        .sum()
                / (Math.abs(duals.bound()) + Double.MIN_NORMAL);
    }
}
