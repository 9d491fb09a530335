package org.nomarl.planning.internal.relaxation;

import org.nomarl.env.Limit;
import org.nomarl.env.Problem;

/**
 * Moves Lagrange multipliers by the signs of their limits' violations, as in Rprop (Riedmiller and Braun, 1993). Signs
 * suit costs whose sensitivities to their multipliers differ by orders of magnitude.
 */
final class MultiplierSteps {
    /** First steps in a multiplier's logarithm. Throughput users tie at the dual optimum, so theirs must be small. */
    private static final double OUTAGE_STEP = 0.3;

    private static final double OTHER_STEP = 0.02;
    private static final double GROWTH = 1.3;
    private static final double SHRINKAGE = 0.55;

    private final double[] scales;
    private final double[] firstSteps;
    private final double[] steps;

    /** The first steps are {@code size} times the usual ones. */
    MultiplierSteps(Problem problem, double unit, double size) {
        scales = scales(problem, unit);
        firstSteps = problem.limits().stream()
                .mapToDouble(limit -> size * (limit.profile().chargedByProcess() ? OUTAGE_STEP : OTHER_STEP))
                .toArray();
        steps = new double[scales.length];
    }

    /** Each multiplier's typical size: the one that doubles a packet's reward, or else a quarter of the price unit. */
    static double[] scales(Problem problem, double unit) {
        return problem.limits().stream()
                .mapToDouble((Limit limit) -> limit.profile().perPacket() != 0
                        ? problem.weightScale() / Math.abs(limit.profile().perPacket())
                        : unit * problem.deliveriesPerCost(limit) / 4)
                .toArray();
    }

    /** Adds {@code step} to the logarithm of the multiplier plus its scale, so that a multiplier of 0 can grow. */
    static double stepped(double multiplier, double scale, double step) {
        return Math.max(0, (multiplier + scale) * Math.exp(step) - scale);
    }

    /** A limit's next multiplier. Its step grows while the sign holds, and shrinks when the sign flips. */
    double next(int limit, double multiplier, boolean violated) {
        double size = steps[limit] == 0
                ? firstSteps[limit]
                : Math.abs(steps[limit]) * (violated == steps[limit] > 0 ? GROWTH : SHRINKAGE);
        // A multiplier that rests at 0 must not store up a huge step for its first violation.
        size = multiplier == 0 ? Math.min(size, firstSteps[limit]) : size;
        steps[limit] = violated ? size : -size;
        return stepped(multiplier, scales[limit], steps[limit]);
    }
}
