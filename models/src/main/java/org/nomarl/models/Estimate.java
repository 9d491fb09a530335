package org.nomarl.models;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;

/**
 * A score estimated from sampled episodes, with confidence intervals as {@code {lower, upper}}.
 *
 * @param throughputInterval in packets per episode
 * @param outageIntervals one for each reliable user's outage probability
 * @param costIntervals one for each limit's mean cost
 */
public record Estimate(
        Score score, double[] throughputInterval, List<double[]> outageIntervals, List<double[]> costIntervals) {
    /** For a problem with one outage limit for each reliable user, and no other. */
    public Estimate(Score score, double[] throughputInterval, List<double[]> outageIntervals) {
        this(score, throughputInterval, outageIntervals, outageIntervals);
    }

    /** Derives each user's outage interval as the sum of its zones' intervals, which is conservative. */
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
