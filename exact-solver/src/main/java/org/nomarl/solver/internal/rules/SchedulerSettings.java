package org.nomarl.solver.internal.rules;

import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Problem;
import org.nomarl.env.User;

/**
 * The hyperparameters of a scheduler that adapts its rates to the link.
 *
 * @param marginsDb {@code [user]}, the back-off from the expected SNR
 * @param urgentMarginDb the further back-off for an urgent user
 * @param softnessDb the width of the logistic curve that the scheduler assumes for the BLER; 0 for a step
 * @param spareSlots reliable users are urgent once the slots left exceed what their payloads need by at most this
 * @param relaxedWeight the weight of a reliable user's packet before it is urgent; a throughput user's is 1
 * @param urgentWeight the weight of an urgent user's packet, per slot that its payload still needs
 * @param turns a user has priority in this multiple of the fewest slots that its {@code minThroughput} needs
 * @param powerPrice the cost of energy, in packets per slot at full power
 * @param priorities {@code [user]}, a factor on a reliable user's weight, or on how often a status user is updated
 */
public record SchedulerSettings(
        double[] marginsDb,
        double urgentMarginDb,
        double softnessDb,
        double spareSlots,
        double relaxedWeight,
        double urgentWeight,
        double turns,
        double powerPrice,
        double[] priorities) {
    private static final double GOLDEN = 0.6180339887498949;

    /** The same settings, with each user's priority multiplied by its factor. */
    public SchedulerSettings scaledBy(double[] factors) {
        return new SchedulerSettings(
                marginsDb,
                urgentMarginDb,
                softnessDb,
                spareSlots,
                relaxedWeight,
                urgentWeight,
                turns,
                powerPrice,
                MathArrays.ebeMultiply(priorities, factors));
    }

    /** Whether a user with a {@code minThroughput} has priority in this slot. Turns are even and staggered by user. */
    public static boolean hasTurn(Problem problem, int user, int slotsLeft, double turns) {
        User demands = problem.users().get(user);
        double share = demands.minThroughput() == 0
                ? 0
                : turns * demands.minThroughput() / demands.maxRate() / problem.slots();
        return Math.floor(user * GOLDEN + share * slotsLeft) > Math.floor(user * GOLDEN + share * (slotsLeft - 1));
    }
}
