package org.nomarl.models.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.models.Estimate;

/** Whether a mean cost keeps its limit, given its confidence interval. An exact cost has an interval of width 0. */
public enum LimitVerdict {
    /** The whole interval is within the limit. */
    KEPT,
    /** The estimate is within the limit, and the interval exceeds the limit by at most a quarter. */
    LIKELY_KEPT,
    /** Any other interval that contains the limit. */
    UNDECIDED,
    /** The whole interval is beyond the limit. */
    BROKEN;

    private static final double NEAR = 1.25;

    /** An optimum sits exactly on its limit, so rounding in the last digits must not count as breaking it. */
    private static final double ROUNDING = 1e-9;

    public static LimitVerdict of(Limit limit, double cost, double[] interval) {
        double bound = limit.bound() * (1 + ROUNDING);
        if (interval[1] <= bound || limit.isVoid()) {
            return KEPT;
        }
        return interval[0] > bound ? BROKEN : cost <= bound && limit.use(interval[1]) <= NEAR ? LIKELY_KEPT : UNDECIDED;
    }

    public static List<LimitVerdict> of(Problem problem, Estimate estimate) {
        return IntStream.range(0, problem.limits().size())
                .mapToObj(at -> of(
                        problem.limits().get(at),
                        estimate.score().costs()[at],
                        estimate.costIntervals().get(at)))
                .toList();
    }

    public static LimitVerdict worst(Problem problem, Estimate estimate) {
        return of(problem, estimate).stream().max(Comparator.naturalOrder()).orElse(KEPT);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
