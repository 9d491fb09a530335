package org.nomarl.models.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;

/** The figures that every result reports beside throughput and outages, in the limits' own units. */
public final class ScoreFigures {
    /** A throughput user counts as starved below this fraction of the best-served user's throughput. */
    private static final double ALMOST_NOTHING = 0.05;

    private ScoreFigures() {}

    /** The figures as JSON. The multipliers may be empty. */
    public static Json json(Problem problem, Estimate estimate, double[] multipliers) {
        Score score = estimate.score();
        List<LimitVerdict> verdicts = LimitVerdict.of(problem, estimate);
        double[] prices = new Lagrangian(multipliers).prices(problem);
        List<Json> limits = new ArrayList<>();
        for (int at : problem.statedLimits()) {
            Limit limit = problem.limits().get(at);
            Json entry = identity(limit).put("limit", limit.stated()).put("value", limit.value(score.costs()[at]));
            double[] ends = interval(limit, estimate.costIntervals().get(at));
            if (ends[0] != ends[1]) {
                entry.put("interval", ends);
            }
            if (prices.length > 0) {
                entry.put("multiplier", prices[at]);
            }
            limits.add(entry.put("verdict", verdicts.get(at)));
        }
        Json json = new Json().put("objective", score.objective());
        if (score.unserved().length == problem.limitCount()) {
            json.put("unserved", score.unserved());
        }
        return json.put("meanAges", problem.meanAges(score.costs()))
                .put("throughputs", score.throughputs())
                .put("fairness", score.fairness())
                .put("energyJoules", score.energyJoules())
                .put("limits", limits);
    }

    public static Json identity(Limit limit) {
        Json json = new Json().put("kind", limit.kind().name().toLowerCase(Locale.ROOT));
        if (limit.user() != Limit.NONE) {
            json.put("user", limit.user() + 1);
        }
        return limit.zone() == Limit.NONE ? json : json.put("zone", limit.zone() + 1);
    }

    /** Converts an interval of costs to the limit's own unit, with the lower end first. */
    public static double[] interval(Limit limit, double[] costs) {
        return Arrays.stream(costs).map(limit::value).sorted().toArray();
    }

    /** Each reliable user's multiplier in packets per outage, averaged over its zones; empty if there are none. */
    public static double[] byReliableUser(Problem problem, double[] multipliers) {
        double[] prices = new Lagrangian(multipliers).prices(problem);
        double[] sums = new double[multipliers.length == 0 ? 0 : problem.limitCount()];
        for (int at = 0;
                at < prices.length && problem.limits().get(at).profile().rare();
                at++) {
            sums[problem.limitOfUser(problem.limits().get(at).user())] += prices[at];
        }
        return sums;
    }

    /** The numbers, from 1, of the throughput users. */
    public static int[] throughputUsers(Problem problem) {
        return IntStream.rangeClosed(1, problem.users().size())
                .filter(user -> problem.processOfUser(user - 1) < 0)
                .toArray();
    }

    public static boolean fairnessMatters(Problem problem) {
        return throughputUsers(problem).length > 1;
    }

    /** Whether to report energy: if it is limited, or on an uplink, where the vehicles spend their own. */
    public static boolean energyMatters(Problem problem) {
        return problem.band().limitsEnergy() || problem.isUplink();
    }

    /** The largest {@link Limit#use use} of any limit. */
    public static double worstUse(Problem problem, Score score) {
        return Arrays.stream(problem.statedLimits())
                .mapToDouble(at -> problem.limits().get(at).use(score.costs()[at]))
                .max()
                .orElse(0);
    }

    /** The numbers of the throughput users who get almost nothing. */
    public static List<Integer> starved(Problem problem, Score score) {
        double[] packets = score.throughputs();
        return IntStream.range(0, packets.length)
                .filter(at -> packets[at] < ALMOST_NOTHING * StatUtils.max(packets))
                .mapToObj(at -> throughputUsers(problem)[at])
                .toList();
    }

    /** A sentence that names the {@link #starved} users, if there are any. */
    public static Optional<String> starvation(Problem problem, Score score) {
        List<Integer> users = starved(problem, score);
        return users.isEmpty()
                ? Optional.empty()
                : Optional.of((users.size() == 1 ? "User " : "Users ")
                        + users.stream().map(String::valueOf).collect(Collectors.joining(", "))
                        + (users.size() == 1 ? " gets" : " get") + " almost nothing; minThroughput sets a floor.");
    }

    /** Clips costs that exceed their bounds by rounding alone. A score that breaks a limit is left as it is. */
    public static Score withoutRoundingExcess(Problem problem, Score score) {
        double[] bounds = problem.limitBounds();
        return !score.keepsLimits(problem)
                ? score
                : score.withCosts(
                        problem,
                        IntStream.range(0, bounds.length)
                                .mapToDouble(at -> Math.min(bounds[at], score.costs()[at]))
                                .toArray());
    }

    /**
     * The target costs for the next round of a multiplier search. If no reward can be earned, the best policy minimises
     * the largest use of any limit. The targets are then scaled down to the mean use, which equalises the uses.
     */
    public static double[] balancedAims(Problem problem, Score score, double[] aims) {
        double[] costs = score.costs();
        double meanUse = IntStream.range(0, aims.length)
                .mapToDouble(at -> costs[at] / (aims[at] + Double.MIN_NORMAL))
                .average()
                .orElse(1);
        // A custom environment may pay rewards that the problem does not declare, so check the score too.
        boolean earnsNothing = problem.objective().isConstant() && score.objective() == 0;
        return !earnsNothing || meanUse == 0 ? aims : MathArrays.scale(Math.min(1, meanUse), aims);
    }
}
