package org.nomarl.experiments.internal;

import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.models.Estimate;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;
import org.nomarl.solver.UpperBound;

/**
 * What a throughput is measured against: the optimum or, where that is not known, an upper bound on it. Either is NaN where there is none.
 *
 * @param error how far it may be off
 * @param estimated whether the bound is only an estimate of one, from a grid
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

    /** NaN where there is none. */
    public double throughput() {
        return isBound() ? bound : optimum;
    }

    public String name() {
        return estimated ? "estimated bound" : isBound() ? "bound" : "optimum";
    }

    /** NaN for a policy that breaks a limit, since its throughput is not comparable. There is no share of nothing, and none is cut off at 1. */
    public static double share(double throughput, boolean keepsLimits, double yardstick) {
        return keepsLimits && yardstick > 0 ? throughput / yardstick : Double.NaN;
    }

    /** Half the width of the throughput's interval and the yardstick's own error, as a share. */
    private double shareError(Estimate estimate) {
        double[] ends = estimate.throughputInterval();
        return ((ends[1] - ends[0]) / 2 + error) / throughput();
    }

    /** A share over 100% comes with its error. */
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

    /** The yardstick itself, with this policy's share of it. */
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

    /** The same as a row, where there is a yardstick. */
    public void addTo(Table table, Estimate estimate, boolean kept) {
        if (throughput() > 0) {
            table.add(
                    "share of " + name(),
                    (kept ? text(estimate, kept) + " of " : "none, as a limit is broken; the " + name() + " is ")
                            + Solving.packets(throughput(), error, 4) + " packets");
        }
    }
}
