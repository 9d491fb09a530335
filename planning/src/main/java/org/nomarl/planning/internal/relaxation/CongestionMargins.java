package org.nomarl.planning.internal.relaxation;

import java.util.List;

/**
 * How an index policy departs from the relaxation. In the relaxation users never compete for a slot, so they do not
 * mind waiting until the last ones. These four margins make them act earlier, and {@link IndexPolicySearch} tunes them
 * by simulation.
 *
 * @param latePremium the share by which the last slot's prices are raised over the first slot's
 * @param blockingProbability the share of the slots in which a user expects to find no subchannel free
 * @param urgency the factor on each outage limit's multiplier
 * @param caution the share of the remaining slots' capacity that is not counted on when the price scale is chosen
 */
public record CongestionMargins(double latePremium, double blockingProbability, double urgency, double caution) {
    /** The search moves on a lattice, with one coordinate for each margin in the order above. */
    static final List<Integer> ORIGIN = List.of(0, 0, 0, 0);

    /** The relaxation as it is. */
    static final CongestionMargins NONE = new CongestionMargins(0, 0, 1, 0);

    static final int LOWEST_STEP = -3;
    static final int HIGHEST_STEP = 4;

    /** The margins at a lattice point. A step scales the premium, blocking odds or urgency, or adds 0.15 to caution. */
    static CongestionMargins at(List<Integer> steps) {
        double blockingOdds = 0.05 / 0.95 * Math.pow(2.7, steps.get(1));
        return new CongestionMargins(
                0.02 * Math.pow(2.5, steps.get(0)),
                blockingOdds / (1 + blockingOdds),
                1.5 * Math.pow(1.45, steps.get(2)),
                0.15 * (steps.get(3) - 1));
    }

    /**
     * Learned marginal values cannot be recomputed under another premium or blocking probability, so they are
     * multiplied by this factor instead. It is 1 at the origin.
     */
    double factorOnLearnedValues() {
        CongestionMargins origin = at(ORIGIN);
        return 1 + (latePremium - origin.latePremium) + (blockingProbability - origin.blockingProbability) / 2;
    }
}
