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

/** Measures how much a policy's estimated cost for one limit depends on each action's counts. */
final class CountSensitivity {
    static final double MOST_VARIANCE_FACTOR = 2;

    private static final int REDRAWS = 16;
    private static final double[] PRICE_FACTORS = {0.6, 1.7};

    private final LogCounts log;
    private final Problem problem;
    private final int limit;
    private final Estimator estimator;

    CountSensitivity(LogCounts log, int limit) {
        this.log = log;
        this.limit = limit;
        problem = log.problem();
        estimator = new Estimator(log.whole());
    }

    /** Returns, by action, the expected plays that affect the cost times the standard deviation of one outcome. */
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

    private Policy drawPolicy(int[] actions, double[] multipliers, UniformRandomProvider random) {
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
     * Returns the factor by which a cross-fitted estimate's variance can exceed that of independent folds. Each fold's
     * noise steers the other folds' actions, which doubles the variance if noise alone decides them. The share that
     * noise decides is measured on greedy policies for posterior samples. Squaring it is a rule of thumb.
     */
    double varianceFactor(int[] covered, double[] multipliers, long seed) {
        UniformRandomProvider random = Seeds.stream(seed, Streams.REPLAY, limit);
        double unsettled = 0;
        for (double factor : PRICE_FACTORS) {
            double[] prices = Arrays.stream(multipliers)
                    .map(price -> factor * Math.max(1, price))
                    .toArray();
            List<double[]> drawn = Stream.generate(() -> of(Mixture.of(problem, drawPolicy(covered, prices, random))))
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

    /** Returns the fewest further slots, by action, that divide the variance of the cost by {@code times}. */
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
