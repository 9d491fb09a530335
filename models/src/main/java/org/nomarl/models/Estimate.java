package org.nomarl.models;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;

/**
 * A score estimated from sampled episodes, with confidence intervals as {@code {lower, upper}}.
 *
 * @param throughputInterval in packets per episode; NaN where there are weights and it was not measured apart
 * @param outageIntervals one for each reliable user's outage probability
 * @param costIntervals one for each limit's mean cost
 * @param objectiveInterval without weights, the same as the throughput's
 */
public record Estimate(
        Score score,
        double[] throughputInterval,
        List<double[]> outageIntervals,
        List<double[]> costIntervals,
        double[] objectiveInterval) {
    /** For a problem without weights. */
    public Estimate(
            Score score, double[] throughputInterval, List<double[]> outageIntervals, List<double[]> costIntervals) {
        this(score, throughputInterval, outageIntervals, costIntervals, throughputInterval);
    }

    public Estimate withThroughputInterval(double[] packets) {
        return new Estimate(score, packets, outageIntervals, costIntervals, objectiveInterval);
    }
    /** For a problem with one outage limit for each reliable user, and no other. */
    public Estimate(Score score, double[] throughputInterval, List<double[]> outageIntervals) {
        this(score, throughputInterval, outageIntervals, outageIntervals);
    }

    /** Derives each user's outage interval as the sum of its zones' intervals, which is conservative. */
    public static Estimate of(Problem problem, Score score, double[] objectiveInterval, List<double[]> costIntervals) {
        IntFunction<double[]> outages = end -> problem.outages(
                costIntervals.stream().mapToDouble(ends -> ends[end]).toArray());
        double[] lower = outages.apply(0);
        double[] upper = outages.apply(1);
        return new Estimate(
                score,
                problem.isWeighted() ? new double[] {Double.NaN, Double.NaN} : objectiveInterval,
                IntStream.range(0, lower.length)
                        .mapToObj(user -> new double[] {Math.min(1, lower[user]), Math.min(1, upper[user])})
                        .toList(),
                costIntervals,
                objectiveInterval);
    }
}
