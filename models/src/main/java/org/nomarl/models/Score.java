package org.nomarl.models;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;

/**
 * A policy's means per episode.
 *
 *
 * @param throughput the packets to all throughput users
 * @param outage each reliable user's outage, which is the share of its messages that are lost, over all zones
 * @param costs the mean cost of each of a problem's {@link Problem#limits limits}
 * @param throughputs each throughput user's packets, in file order; empty where they were not computed
 * @param energyJoules NaN where it was not computed, or the problem does not know its power
 * @param unserved for each reliable user, the share of its messages that are lost with nothing sent to it while they
 *     waited, which is part of its outage. Empty where it was not computed.
 * @param objective the maximised quantity, the mean return. Without weights it is the throughput.
 * @param meanAges each status user's mean age in slots, in file order
 */
public record Score(
        double throughput,
        double[] outage,
        double[] costs,
        double[] throughputs,
        double energyJoules,
        double[] unserved,
        double objective,
        double[] meanAges) {
    /** An optimum sits exactly on its limit, so rounding in the last digits must not count as breaking it. */
    private static final double ROUNDING = 1e-9;

    /** Without the unserved shares. */
    public Score(double throughput, double[] outage, double[] costs, double[] throughputs, double energyJoules) {
        this(throughput, outage, costs, throughputs, energyJoules, new double[0], throughput, new double[0]);
    }

    /** A score whose costs are its outages, one per reliable user. Searches also pass other costs this way. */
    public Score(double throughput, double[] outage) {
        this(throughput, outage, outage, new double[0], Double.NaN);
    }

    /** A score from each limit's mean cost. With weights, the throughput is NaN until it is given {@link #withUsage}. */
    public static Score of(Problem problem, double objective, double[] costs) {
        return new Score(
                problem.isWeighted() ? Double.NaN : objective,
                problem.outages(costs),
                costs,
                new double[0],
                Double.NaN,
                new double[0],
                objective,
                problem.meanAges(costs));
    }

    public Score withUsage(double[] packetsByUser, double joules) {
        double packets = Double.isNaN(throughput) ? Arrays.stream(packetsByUser).sum() : throughput;
        return new Score(packets, outage, costs, packetsByUser, joules, unserved, objective, meanAges);
    }

    public Score withUnserved(double[] shares) {
        return new Score(throughput, outage, costs, throughputs, energyJoules, shares, objective, meanAges);
    }

    /** The same score with these costs, and the outages and ages that follow from them. */
    public Score withCosts(Problem problem, double[] others) {
        return new Score(
                throughput,
                problem.outages(others),
                others,
                throughputs,
                energyJoules,
                unserved,
                objective,
                problem.meanAges(others));
    }

    /** Each limit's value: a probability, slots, packets or joules. */
    public double[] values(Problem problem) {
        return IntStream.range(0, costs.length)
                .mapToDouble(limit -> problem.limits().get(limit).value(costs[limit]))
                .toArray();
    }

    public boolean keepsLimits(Problem problem) {
        return worstLimitUse(problem) <= 1 + ROUNDING;
    }

    /** The largest ratio of a cost to its bound, such as an outage to its limit. */
    public double worstLimitUse(Problem problem) {
        double worst = 0;
        for (int limit = 0; limit < costs.length; limit++) {
            if (costs[limit] > 0) {
                worst = Math.max(
                        worst, costs[limit] / problem.limits().get(limit).bound());
            }
        }
        return worst;
    }

    /** Jain's fairness index: 1 for equal throughputs, 1/n if one of n users gets all, NaN if unknown. */
    public double fairness() {
        double squares = StatUtils.sumSq(throughputs);
        return throughputs.length == 0
                ? Double.NaN
                : squares == 0
                        ? 1
                        : Math.min(1, Math.pow(StatUtils.sum(throughputs), 2) / throughputs.length / squares);
    }

    /** The Lagrangian: objective + Σ λ·(bound − cost). */
    public double lagrangian(Problem problem, double[] multipliers) {
        return new Lagrangian(multipliers).withAllowance(objective, costs, problem.limitBounds());
    }

    /** The score of drawing one of these policies by weight at the start of each episode. */
    public static Score mix(List<Score> scores, double[] weights) {
        double[] sums = mix(
                scores,
                weights,
                score -> new double[] {score.throughput, score.energyJoules, score.objective},
                Double.POSITIVE_INFINITY);
        return new Score(
                sums[0],
                mix(scores, weights, Score::outage, 1),
                mix(scores, weights, Score::costs, 1),
                mix(scores, weights, Score::throughputs, Double.POSITIVE_INFINITY),
                sums[1],
                mix(scores, weights, Score::unserved, 1),
                sums[2],
                mix(scores, weights, Score::meanAges, Double.POSITIVE_INFINITY));
    }

    private static double[] mix(List<Score> scores, double[] weights, Function<Score, double[]> part, double most) {
        int length = Integer.MAX_VALUE;
        for (int at = 0; at < weights.length; at++) {
            length = weights[at] == 0 ? length : Math.min(length, part.apply(scores.get(at)).length);
        }
        double[] sums = new double[length == Integer.MAX_VALUE ? part.apply(scores.get(0)).length : length];
        for (int at = 0; at < weights.length; at++) {
            double[] own = part.apply(scores.get(at));
            for (int entry = 0; weights[at] != 0 && entry < sums.length; entry++) {
                sums[entry] = Math.min(most, sums[entry] + weights[at] * own[entry]);
            }
        }
        return sums;
    }
}
