package org.nomarl.solver;

import org.nomarl.env.internal.Objective;

/**
 * An upper bound on the objective within the limits, from the Lagrangian relaxation of the competition for slots.
 *
 * @param throughput the bound, which is on the throughput where there are no weights
 * @param error how far the bound may be off, if it is sampled or on a grid; otherwise 0
 * @param multipliers {@code [limit]}, λ in packets per unit of cost
 * @param leastOutages {@code [limit]}, the least cost that the relaxation reaches with all other limits removed
 * @param informed whether the bound assumes better reports than the scenario gives
 * @param estimated whether it comes from a grid that may be pessimistic, and so is an estimate that proves nothing
 * @param lowestObjective the least that any policy gets if it keeps the limits
 */
public record UpperBound(
        double throughput,
        double error,
        double[] multipliers,
        double[] leastOutages,
        boolean informed,
        boolean estimated,
        double lowestObjective) {
    /** A bound that is not merely {@code estimated}. */
    public UpperBound(double throughput, double error, double[] multipliers, double[] leastOutages, boolean informed) {
        this(throughput, error, multipliers, leastOutages, informed, false, 0);
    }

    /** Whether the relaxation is infeasible, which shows as a bound below {@code lowestObjective}. */
    public boolean findsNoPolicy() {
        return new Objective(lowestObjective, Double.POSITIVE_INFINITY).isBelowRange(throughput + error);
    }

    /** Whether the bound proves that no policy keeps the limits, which an estimated bound cannot. */
    public boolean provesInfeasible() {
        return findsNoPolicy() && !estimated;
    }
}
