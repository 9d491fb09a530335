package org.nomarl.env.internal;

/**
 * What solvers, learners and the certifier need to know about a limit's cost, so that none of them asks for its kind.
 *
 * @param confidenceBound the bound that confirms it
 * @param chargedByProcess whether the cost comes from the states of the user's own process. The relaxation then prices it in that
 *     user's subproblem. Any other cost is linear in what is sent, and is priced in the slot subproblem.
 * @param rare whether the cost is the probability of a failure. Such a cost can be cut to a fraction of itself, so searches move it
 *     by factors, and a small one needs many episodes.
 * @param perPacket what each packet that is delivered to the limit's user adds to the cost
 * @param perPower what each signal adds to the cost, per share of the full power
 */
public record CostProfile(
        ConfidenceBound confidenceBound, boolean chargedByProcess, boolean rare, double perPacket, double perPower) {
    /** The cost is 1 if the user's process ends in failure, and 0 otherwise. */
    public static final CostProfile FAILURE = new CostProfile(ConfidenceBound.CLOPPER_PEARSON, true, true, 0, 0);

    /** The cost is linear in the packets delivered and the power spent. */
    public static CostProfile linear(double perPacket, double perPower) {
        return new CostProfile(ConfidenceBound.EMPIRICAL_BERNSTEIN, false, false, perPacket, perPower);
    }
}
