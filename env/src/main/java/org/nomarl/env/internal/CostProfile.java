package org.nomarl.env.internal;

/**
 * What solvers, learners and the certifier need to know about a limit's cost, so that none asks for its kind.
 *
 * @param confidenceBound the bound that confirms it
 * @param chargedByProcess whether the cost depends on the user's own process, so that the Lagrangian relaxation charges
 *     it in the user subproblem. Any other cost is linear in what is sent, and goes to the slot subproblem.
 * @param rare whether the cost is a failure probability. It can span orders of magnitude, so searches change it by
 *     factors, and a small one needs many episodes.
 * @param perPacket what each packet that is delivered to the limit's user adds to the cost
 * @param perPower what each signal adds to the cost, per share of the full power
 */
public record CostProfile(
        ConfidenceBound confidenceBound, boolean chargedByProcess, boolean rare, double perPacket, double perPower) {
    /** The cost is 1 if the user's process ends in failure, and 0 otherwise. */
    public static final CostProfile FAILURE = new CostProfile(ConfidenceBound.CLOPPER_PEARSON, true, true, 0, 0);

    /** The cost grows with each lost message. Losses within an episode are not independent of each other. */
    public static final CostProfile LOSSES = new CostProfile(ConfidenceBound.BETTING, true, true, 0, 0);

    /** The cost grows with the user's age in each slot. */
    public static final CostProfile AGE = new CostProfile(ConfidenceBound.BETTING, true, false, 0, 0);

    /** The cost is linear in the packets delivered and the power spent. */
    public static CostProfile linear(double perPacket, double perPower) {
        return new CostProfile(ConfidenceBound.BETTING, false, false, perPacket, perPower);
    }
}
