package org.nomarl.solver.internal;

import java.util.function.IntPredicate;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.planning.internal.pass.LiveStates;
import org.nomarl.planning.internal.relaxation.DualDescent;
import org.nomarl.planning.internal.relaxation.PlacementRegions;
import org.nomarl.planning.internal.relaxation.ServiceEnumeration;

/** Chooses how finely a scenario's continuous quantities are discretised for the relaxation. */
public final class RelaxationGrid {
    private static final int[] RESOLUTIONS = {32, 24, 16, 12, 8, 6, 4};

    /** The arithmetic steps, over all user subproblems, up to which a grid counts as quick. */
    private static final double QUICK_WORK = 6e6;

    private static final double MOST_STATES = 2e8;

    /** The number of an uplink's distributions of acknowledgements up to which a grid counts as quick. */
    private static final double QUICK_INTEGRALS = 6e5;

    private static final double MOST_INTEGRALS = 3e7;

    /** Caps a user's contexts times users times subchannels, so that each context is sampled often enough. */
    private static final double DRAWN_CONTEXTS = 2400;

    private static final double COARSE_EFFORT = 0.3;
    private static final int USUAL_SERVICES = 12;

    private final PlanningModels models;
    private final IntPredicate allowed;
    private final int resolution;

    /** Refuses a scenario that is too large even when each user is solved alone. */
    public RelaxationGrid(PlanningModels models, IntPredicate allowed) {
        this.allowed = allowed;
        this.models = models;
        Problem problem = models.scenario().problem();
        int chosen = RESOLUTIONS[RESOLUTIONS.length - 1];
        for (int at = RESOLUTIONS.length - 2; at >= 0 && models.isGridded(); at--) {
            double[] contexts = models.contextCounts(RESOLUTIONS[at]);
            boolean quick = states(problem, contexts) * USUAL_SERVICES * models.movesPerContext(RESOLUTIONS[at])
                            <= QUICK_WORK * (models.movesPerContext(RESOLUTIONS[at]) > 1 ? 0.25 : 1)
                    && integrals(problem, contexts) <= QUICK_INTEGRALS
                    && StatUtils.max(contexts) * contexts.length * problem.subchannels() <= DRAWN_CONTEXTS;
            chosen = quick ? RESOLUTIONS[at] : chosen;
        }
        resolution = chosen;
        double[] contexts = models.contextCounts(resolution);
        if (integrals(problem, contexts) > MOST_INTEGRALS) {
            throw new InvalidInputException(
                    "the uplink is too large even for a priced plan: its transmissions, times the combinations of their users' placements and reports, need "
                            + Numbers.count(integrals(problem, contexts))
                            + " distributions of acknowledgements, above the limit of " + Numbers.count(MOST_INTEGRALS)
                            + "; use fewer users, rates, power splits, distances or report levels");
        }
        if (states(problem, contexts) * USUAL_SERVICES > MOST_STATES) {
            throw new InvalidInputException(
                    "the scenario is too large even for a priced plan: its users have "
                            + Numbers.count(states(problem, contexts)) + " states in all, with "
                            + Numbers.count(StatUtils.max(contexts))
                            + " combinations of placements and reports for one; use fewer slots, packets, distances or report levels");
        }
    }

    private static double states(Problem problem, double[] contexts) {
        return problem.processes().stream()
                .mapToDouble(process -> contexts[process.user()] * LiveStates.count(process, problem.slots()))
                .sum();
    }

    private static double integrals(Problem problem, double[] contexts) {
        return problem.isUplink()
                ? problem.actionCount()
                        / 2.0
                        * Math.pow(StatUtils.mean(contexts), problem.actions().superposedUsers())
                : 0;
    }

    public boolean isGridded() {
        return models.isGridded();
    }

    public PlacementRegions fine(double effort) {
        return PlacementRegions.of(
                ServiceEnumeration.of(new TruePerUserModel(models.asShown(resolution, 0)), allowed),
                Math.min(1, 2.5 * effort));
    }

    /** The bound's error from sampling an uplink's model, estimated by how a second sample moves the slot values. */
    public double modelError(DualDescent.DualSolution found) {
        if (!ScoringModel.isSampled(models.scenario())) {
            return 0;
        }
        return 3
                * found.changeUnder(
                        ServiceEnumeration.of(new TruePerUserModel(models.asShown(resolution, 1)), allowed));
    }

    /** The relaxation on a grid half as fine, for estimating the grid's error. */
    public PlacementRegions coarse(double effort) {
        return PlacementRegions.of(
                ServiceEnumeration.of(new TruePerUserModel(models.asShown(resolution / 2, 0)), allowed),
                COARSE_EFFORT * Math.min(1, 2.5 * effort));
    }

    /**
     * Whether a higher mean SNR can never lower the optimum, and nothing else is on the grid. This fails on an uplink,
     * where a stronger user interferes more; with reports, which reveal less at some SNRs; and in sampled traffic.
     */
    public boolean hasOptimisticGrid() {
        Scenario scenario = models.scenario();
        return !scenario.problem().isUplink() && scenario.reports() == null && scenario.mobility() == null;
    }

    /** Puts each user at the best mean SNR of its interval, which gives a true bound if {@link #hasOptimisticGrid}. */
    public PlacementRegions optimistic(double effort) {
        return PlacementRegions.of(
                ServiceEnumeration.of(new TruePerUserModel(models.atBestEdges(resolution)), allowed),
                Math.min(1, 2.5 * effort));
    }
}
