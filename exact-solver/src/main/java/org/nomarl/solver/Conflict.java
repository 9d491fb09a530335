package org.nomarl.solver;

/**
 * Limits that cannot be met together, though any fewer of them can.
 *
 * @param limits their places among the problem's
 * @param leastCosts for each of them, the least mean cost that can be reached while the others of them are kept
 * @param besideAll the same while all the problem's other limits are kept; NaN where those cannot be
 */
public record Conflict(int[] limits, double[] leastCosts, double[] besideAll) {}
