package org.nomarl.solver.internal.rules;

import org.nomarl.env.Problem;
import org.nomarl.env.User;

/**
 * The settings of a scheduler that adapts its rates to the link.
 *
 * @param marginsDb by user, what is taken off its expected SNR
 * @param urgentMarginDb what is taken off an urgent user's as well
 * @param softnessDb the width of the error curve by which packets are discounted; 0 for a step
 * @param spareSlots reliable users are urgent once the slots left pass what their payloads need by at most this
 * @param relaxedWeight what a reliable user's packet counts before that, against 1 for a throughput user's
 * @param urgentWeight the same afterwards, for each slot that its payload still needs
 * @param turns how many times the slots that its {@code minThroughput} needs at its highest rate a user is put first
 * @param powerPrice in packets per slot at full power
 */
public record SchedulerSettings(
        double[] marginsDb,
        double urgentMarginDb,
        double softnessDb,
        double spareSlots,
        double relaxedWeight,
        double urgentWeight,
        double turns,
        double powerPrice) {
    private static final double GOLDEN = 0.6180339887498949;

    /** Whether a user with a {@code minThroughput} is put first in this slot. Users' turns are spread evenly, and apart. */
    public static boolean hasTurn(Problem problem, int user, int slotsLeft, double turns) {
        User demands = problem.users().get(user);
        double share = demands.minThroughput() == 0
                ? 0
                : turns * demands.minThroughput() / demands.maxRate() / problem.slots();
        return Math.floor(user * GOLDEN + share * slotsLeft) > Math.floor(user * GOLDEN + share * (slotsLeft - 1));
    }
}
