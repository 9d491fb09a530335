package org.nomarl.planning.internal.relaxation;

import java.util.List;

/**
 * How a plan departs from the relaxation, in which users never collide and so do not mind waiting.
 *
 * @param latePremium by what share the last slot is dearer than the first
 * @param blockingProbability the share of the slots in which a user expects to find no room
 * @param urgency the factor on each outage limit's multiplier
 * @param caution the share of the access point's supply that is not counted on, in choosing a level of the prices
 */
public record CongestionMargins(double latePremium, double blockingProbability, double urgency, double caution) {
    /** The values that are tried for each, and where among them the search starts. */
    static final double[][] STEPS = {
        {0, 0.02, 0.05, 0.12, 0.3},
        {0, 0.05, 0.15, 0.3, 0.5, 0.7},
        {0.7, 1, 1.15, 1.5, 2.2, 3.5, 6},
        {-0.5, -0.3, -0.15, 0, 0.12, 0.25, 0.45}
    };

    static final List<Integer> FIRST = List.of(1, 1, 3, 2);

    /** Worths that a network learned a little too low let every user wait too long, and this mends that. It is 1 at first. */
    double factorOnLearnedValues() {
        CongestionMargins first = at(FIRST);
        return 1 + (latePremium - first.latePremium) + (blockingProbability - first.blockingProbability) / 2;
    }

    static CongestionMargins at(List<Integer> places) {
        return new CongestionMargins(
                STEPS[0][places.get(0)], STEPS[1][places.get(1)], STEPS[2][places.get(2)], STEPS[3][places.get(3)]);
    }
}
