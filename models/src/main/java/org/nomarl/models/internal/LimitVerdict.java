package org.nomarl.models.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.models.Estimate;

/** What a mean cost and its interval say of a limit. An exact cost is an interval without width. */
public enum LimitVerdict {
    /** The whole interval is within the limit. */
    KEPT,
    /** The estimate is within the limit, and the interval passes it by a quarter at most. */
    LIKELY_KEPT,
    /** Any other interval that holds the limit. */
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

    /** One for each limit. */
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
