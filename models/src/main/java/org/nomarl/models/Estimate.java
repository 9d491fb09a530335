package org.nomarl.models;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;

/**
 * A score from samples, with confidence intervals.
 *
 * @param throughputInterval the lower and the upper end
 * @param outageIntervals the same for each reliable user
 * @param costIntervals the same for each limit's cost
 */
public record Estimate(
        Score score, double[] throughputInterval, List<double[]> outageIntervals, List<double[]> costIntervals) {
    /** For a problem with one outage limit for each reliable user, and no other. */
    public Estimate(Score score, double[] throughputInterval, List<double[]> outageIntervals) {
        this(score, throughputInterval, outageIntervals, outageIntervals);
    }

    /** A user with zones gets the sum of their intervals, which is on the wide side. */
    public static Estimate of(Problem problem, Score score, double[] throughputInterval, List<double[]> costIntervals) {
        IntFunction<double[]> outages = end -> Score.of(
                        problem,
                        0,
                        costIntervals.stream().mapToDouble(ends -> ends[end]).toArray())
                .outage();
        double[] lower = outages.apply(0);
        double[] upper = outages.apply(1);
        return new Estimate(
                score,
                throughputInterval,
                IntStream.range(0, lower.length)
                        .mapToObj(user -> new double[] {lower[user], Math.min(1, upper[user])})
                        .toList(),
                costIntervals);
    }
}
