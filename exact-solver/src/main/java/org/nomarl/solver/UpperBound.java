package org.nomarl.solver;

/**
 * A throughput that no policy within the limits can pass, from the Lagrangian relaxation of the users' competition for slots.
 *
 * @param error how far it may be off, where it is sampled or on a grid; otherwise 0
 * @param multipliers the price of each of the problem's limits, per unit of its cost
 * @param leastOutages for each limit, the least cost that the relaxation reaches with all other limits lifted
 * @param informed whether it is that of a transmitter with better reports than the scenario gives
 * @param estimated whether it comes from a grid that does not err on the optimistic side. It then only estimates the bound, and
 *     proves nothing.
 */
public record UpperBound(
        double throughput,
        double error,
        double[] multipliers,
        double[] leastOutages,
        boolean informed,
        boolean estimated) {
    /** One that is no mere estimate. */
    public UpperBound(double throughput, double error, double[] multipliers, double[] leastOutages, boolean informed) {
        this(throughput, error, multipliers, leastOutages, informed, false);
    }

    /** No policy gets fewer than no packets, so a figure below that says that the relaxation cannot keep the limits. */
    public boolean findsNoPolicy() {
        return throughput + error < -1e-6;
    }

    /** Whether that shows that no policy keeps them. */
    public boolean provesInfeasible() {
        return findsNoPolicy() && !estimated;
    }
}
