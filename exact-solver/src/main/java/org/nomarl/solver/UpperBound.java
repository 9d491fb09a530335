package org.nomarl.solver;

/**
 * A throughput that no policy within the limits can pass, from prices that part the users from the schedule.
 *
 * @param error how far it may be off, where it is sampled or on a grid; otherwise 0
 * @param multipliers the price of each of the problem's limits, per unit of its cost
 * @param leastOutages for each limit on outage, the least cost that the relaxation reaches with that user served alone
 * @param informed whether it is that of a transmitter with better reports than the scenario gives
 */
public record UpperBound(
        double throughput, double error, double[] multipliers, double[] leastOutages, boolean informed) {
    /** No policy gets fewer than no packets, so a bound below that proves that none keeps the limits. */
    public boolean provesInfeasible() {
        return throughput + error < -1e-6;
    }
}
