package org.nomarl.experiments.internal;

import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.models.Estimate;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;
import org.nomarl.solver.UpperBound;

/**
 * The reference for a policy's objective: the optimum or, if that is unknown, an upper bound. A missing one is NaN.
 *
 * @param error the reference's numerical error
 * @param estimated whether the bound was computed on a grid, and so is only an estimate
 */
public record Yardstick(Goal goal, double optimum, double bound, double error, boolean estimated) {
    public static final Yardstick NONE = new Yardstick(Goal.THROUGHPUT, Double.NaN, Double.NaN, 0, false);

    public static Yardstick of(Scenario scenario) {
        return Solving.isPossible(scenario)
                ? of(new ExactSolver(scenario).onItsGrid())
                : UpperBounds.of(scenario)
                        .map(bound -> of(bound, scenario.problem()))
                        .orElse(NONE);
    }

    public static Yardstick of(Solution optimum) {
        return optimum.feasible()
                ? new Yardstick(
                        Goal.of(optimum.policy().problem()),
                        optimum.score().objective(),
                        Double.NaN,
                        optimum.throughputError(),
                        false)
                : NONE;
    }

    public static Yardstick of(UpperBound bound, Problem problem) {
        return bound.findsNoPolicy()
                ? NONE
                : new Yardstick(Goal.of(problem), Double.NaN, bound.throughput(), bound.error(), bound.estimated());
    }

    public boolean isBound() {
        return !Double.isNaN(bound);
    }

    /** The optimum or the bound, or NaN if there is neither. */
    public double objective() {
        return isBound() ? bound : optimum;
    }

    public String name() {
        return estimated ? "estimated bound" : isBound() ? "bound" : "optimum";
    }

    /** Whether policies can be measured against it, by a share or else by a gap. */
    public boolean measures() {
        return goal.hasShares(objective()) || (goal.isMixed() && !Double.isNaN(objective()));
    }

    /** The half-width of the objective's interval plus the reference's error, as a share of the reference. */
    private double shareError(Estimate estimate) {
        double[] ends = estimate.objectiveInterval();
        return ((ends[1] - ends[0]) / 2 + error) / Math.abs(objective());
    }

    /** The header of a column of {@link #text}. */
    public String column() {
        return (goal.isMixed() ? "gap to " : "of ") + name();
    }

    /**
     * The share as a percentage, or the gap where there is no share. A share over 100% is shown with its error, which
     * explains the excess.
     */
    public String text(Estimate estimate, boolean kept) {
        if (goal.isMixed()) {
            return Goal.gapText(Goal.gap(estimate.score().objective(), kept, objective()));
        }
        double share = goal.share(estimate.score().objective(), kept, objective());
        return Double.isNaN(share)
                ? "-"
                : Numbers.percent(share)
                        + (share > 1 + 1e-6 && shareError(estimate) > 0
                                ? " ± " + Numbers.fixed(Math.max(0.1, 100 * shareError(estimate)), 1)
                                : "");
    }

    public Json shareJson(Estimate estimate, boolean kept) {
        double share = goal.share(estimate.score().objective(), kept, objective());
        Json json = new Json().put(isBound() ? "shareOfBound" : "shareOfOptimum", share);
        if (goal.weighted()) {
            json.put(
                    isBound() ? "gapToBound" : "gapToOptimum",
                    Goal.gap(estimate.score().objective(), kept, objective()));
        }
        return Double.isFinite(share) && shareError(estimate) > 0 ? json.put("shareError", shareError(estimate)) : json;
    }

    /** The reference and the policy's share of it, as JSON. */
    public Json json(Estimate estimate, boolean kept) {
        return Double.isNaN(objective()) ? json() : json().putAll(shareJson(estimate, kept));
    }

    public Json json() {
        if (Double.isNaN(objective())) {
            return new Json();
        }
        String name = isBound() ? "upperBound" : "optimum";
        Json json = new Json().put(name, objective()).put(name + "Error", error);
        return isBound() ? json.put("upperBoundEstimated", estimated) : json;
    }

    /** Adds the policy's share or gap as a row, where there is one. */
    public void addTo(Table table, Estimate estimate, boolean kept) {
        if (measures()) {
            table.add(
                    (goal.isMixed() ? "" : "share ") + column(),
                    (kept
                                    ? text(estimate, kept) + (goal.lowest() < 0 ? "; the " + name() + " is " : " of ")
                                    : "none, as a limit is broken; the " + name() + " is ")
                            + goal.amount(Solving.withError(objective(), error, 4)));
        }
    }
}
