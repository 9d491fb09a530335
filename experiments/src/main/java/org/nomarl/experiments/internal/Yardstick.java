package org.nomarl.experiments.internal;

import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.models.Estimate;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;
import org.nomarl.solver.UpperBound;

/**
 * The reference for a throughput: the optimum or, if that is unknown, an upper bound. A missing one is NaN.
 *
 * @param error the reference's numerical error, in packets per episode
 * @param estimated whether the bound was computed on a grid, and so is only an estimate
 */
public record Yardstick(double optimum, double bound, double error, boolean estimated) {
    public static final Yardstick NONE = new Yardstick(Double.NaN, Double.NaN, 0, false);

    public static Yardstick of(Scenario scenario) {
        return Solving.isPossible(scenario)
                ? of(new ExactSolver(scenario).onItsGrid())
                : UpperBounds.of(scenario).map(Yardstick::of).orElse(NONE);
    }

    public static Yardstick of(Solution optimum) {
        return optimum.feasible()
                ? new Yardstick(optimum.score().objective(), Double.NaN, optimum.throughputError(), false)
                : NONE;
    }

    public static Yardstick of(UpperBound bound) {
        return bound.findsNoPolicy()
                ? NONE
                : new Yardstick(Double.NaN, bound.throughput(), bound.error(), bound.estimated());
    }

    public boolean isBound() {
        return !Double.isNaN(bound);
    }

    /** The reference in packets per episode, or NaN if there is none. */
    public double throughput() {
        return isBound() ? bound : optimum;
    }

    public String name() {
        return estimated ? "estimated bound" : isBound() ? "bound" : "optimum";
    }

    /** The ratio to the reference, which may exceed 1. NaN if a limit is broken or the reference is not positive. */
    public static double share(double throughput, boolean keepsLimits, double yardstick) {
        return keepsLimits && yardstick > 0 ? throughput / yardstick : Double.NaN;
    }

    /** The half-width of the throughput's interval plus the reference's error, as a share of the reference. */
    private double shareError(Estimate estimate) {
        double[] ends = estimate.throughputInterval();
        return ((ends[1] - ends[0]) / 2 + error) / throughput();
    }

    /** The share as a percentage. A share over 100% is shown with its error, which explains the excess. */
    public String text(Estimate estimate, boolean kept) {
        double share = share(estimate.score().objective(), kept, throughput());
        return Double.isNaN(share)
                ? "-"
                : Numbers.percent(share)
                        + (share > 1 + 1e-6 && shareError(estimate) > 0
                                ? " ± " + Numbers.fixed(Math.max(0.1, 100 * shareError(estimate)), 1)
                                : "");
    }

    public Json shareJson(Estimate estimate, boolean kept) {
        double share = share(estimate.score().objective(), kept, throughput());
        Json json = new Json().put(isBound() ? "shareOfBound" : "shareOfOptimum", share);
        return Double.isFinite(share) && shareError(estimate) > 0 ? json.put("shareError", shareError(estimate)) : json;
    }

    /** The reference and the policy's share of it, as JSON. */
    public Json json(Estimate estimate, boolean kept) {
        return Double.isNaN(throughput()) ? json() : json().putAll(shareJson(estimate, kept));
    }

    public Json json() {
        if (Double.isNaN(throughput())) {
            return new Json();
        }
        String name = isBound() ? "upperBound" : "optimum";
        Json json = new Json().put(name, throughput()).put(name + "Error", error);
        return isBound() ? json.put("upperBoundEstimated", estimated) : json;
    }

    /** Adds the policy's share as a row, if the reference is positive. */
    public void addTo(Table table, Estimate estimate, boolean kept) {
        if (throughput() > 0) {
            table.add(
                    "share of " + name(),
                    (kept ? text(estimate, kept) + " of " : "none, as a limit is broken; the " + name() + " is ")
                            + Solving.packets(throughput(), error, 4) + " packets");
        }
    }
}
