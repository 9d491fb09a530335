package org.nomarl.solver;

/**
 * A minimal set of limits that cannot be met together. The arrays have one entry for each limit in the set.
 *
 * @param limits their indices among the problem's limits
 * @param leastCosts the least mean cost that can be reached while the other limits of the set are kept
 * @param besideAll the least mean cost while all the problem's other limits are kept; NaN if they cannot be
 */
public record Conflict(int[] limits, double[] leastCosts, double[] besideAll) {}
