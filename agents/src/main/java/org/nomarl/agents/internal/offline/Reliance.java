package org.nomarl.agents.internal.offline;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.modelbased.EmpiricalModel;
import org.nomarl.agents.internal.modelbased.Estimator;
import org.nomarl.agents.internal.modelbased.Weighting;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.planning.internal.pass.BackwardPass;
import org.nomarl.planning.internal.pass.Prices;

/** How much policies lean on the record of each action, for one limit. */
final class Reliance {
    static final double MOST_VARIANCE_FACTOR = 2;

    private static final int REDRAWS = 16;
    private static final double[] PRICE_FACTORS = {0.6, 1.7};

    private final LogCounts log;
    private final Problem problem;
    private final int limit;
    private final Estimator estimator;

    Reliance(LogCounts log, int limit) {
        this.log = log;
        this.limit = limit;
        problem = log.problem();
        estimator = new Estimator(log.whole());
    }

    /** By action, how often it is played where the cost depends on it, times the standard deviation of one of its slots. */
    private double[] of(Mixture policy) {
        double[] reliance = new double[problem.actionCount()];
        estimator.visit(policy, (state, action, probability) -> {
            for (Signal signal : action.signals()) {
                if (problem.limits().get(limit).dependsOn(state, signal)) {
                    double miss =
                            (log.whole().misses(signal) + 1) / (log.whole().tries(signal) + 2);
                    reliance[problem.transmissionOf(signal).number()] += probability * Math.sqrt(miss * (1 - miss));
                }
            }
        });
        return reliance;
    }

    private Policy drawnPlan(int[] actions, double[] multipliers, UniformRandomProvider random) {
        return new BackwardPass(
                        new EmpiricalModel(log.whole(), Weighting.drawn(Weighting.PRIOR, 1, random)).model(), actions)
                .plan(Prices.of(multipliers), log.whole().contexts().grid())
                .policy();
    }

    private double variance(double[] reliance) {
        return IntStream.range(0, reliance.length)
                .mapToDouble(action ->
                        reliance[action] * reliance[action] / (1 + log.whole().tries(action)))
                .sum();
    }

    /**
     * By how much the variance of a cross-fitted estimate can pass what independent folds would give. Each fold's luck
     * steers the other folds' choice of actions, which doubles the variance where that choice is all luck and adds nothing
     * where it is settled. How settled it is shows in plans for other logs that the counts make as likely. The square of that share is a rule of thumb, which the benchmarks check at both ends.
     */
    double varianceFactor(int[] covered, double[] multipliers, long seed) {
        UniformRandomProvider random = Seeds.stream(seed, Streams.REPLAY, limit);
        double unsettled = 0;
        for (double factor : PRICE_FACTORS) {
            double[] prices = Arrays.stream(multipliers)
                    .map(price -> factor * Math.max(1, price))
                    .toArray();
            List<double[]> drawn = Stream.generate(() -> of(Mixture.of(problem, drawnPlan(covered, prices, random))))
                    .limit(REDRAWS)
                    .toList();
            double[] mean = IntStream.range(0, problem.actionCount())
                    .mapToDouble(action ->
                            drawn.stream().mapToDouble(one -> one[action]).sum() / REDRAWS)
                    .toArray();
            double each = drawn.stream().mapToDouble(this::variance).sum() / REDRAWS;
            unsettled = Math.max(unsettled, each == 0 ? 0 : (1 - variance(mean) / each) * REDRAWS / (REDRAWS - 1));
        }
        return 1 + Math.pow(Math.min(1, unsettled), 2);
    }

    /** The fewest further slots, by action, that make the variance of this policy's outage this many times smaller. */
    Map<Integer, Long> slotsToNarrow(Mixture policy, double times) {
        double[] reliance = of(policy);
        double perUnit = StatUtils.sum(reliance) * times / (Double.MIN_NORMAL + variance(reliance));
        Map<Integer, Long> needed = new TreeMap<>();
        for (int action = 0; action < reliance.length; action++) {
            double lacking =
                    Math.min(1e12, perUnit * reliance[action]) - log.whole().tries(action);
            if (lacking >= 1) {
                needed.put(action, Verdict.roughly(lacking));
            }
        }
        return needed;
    }
}
