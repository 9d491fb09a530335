package org.nomarl.agents.internal.offline;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;

/** How much policies lean on the record of each action, for one limit. */
final class Reliance {
    private static final int REDRAWS = 16;
    private static final double[] PRICE_FACTORS = {0.6, 1.7};

    private final LogCounts log;
    private final Problem problem;
    private final int limit;

    Reliance(LogCounts log, int limit) {
        this.log = log;
        this.limit = limit;
        problem = log.problem();
    }

    /** By action, how often it is played while the payload is open, times the standard deviation of one of its slots. */
    private double[] of(Mixture policy) {
        double[] plays = new double[problem.actions().size()];
        User user = problem.reliableUser(limit);
        for (Mixture.Component part : policy.components()) {
            log.whole()
                    .visit(
                            part.policy(),
                            (state, action, probability) -> plays[action] += state.backlog(limit) > 0
                                            && state.backlog(limit) <= (long) user.maxRate() * state.slotsLeft()
                                    ? part.weight() * probability
                                    : 0);
        }
        Arrays.setAll(plays, action -> plays[action] == 0 ? 0 : plays[action] * deviation(action));
        return plays;
    }

    private double deviation(int action) {
        ActionTable actions = problem.actions();
        AckCounts counts = log.whole().counts();
        for (int position = 0; position < actions.superposedUsers(); position++) {
            if (actions.user(action, position) == problem.userOfLimit(limit) && actions.rate(action, position) > 0) {
                double miss = (counts.misses(action, position) + 1) / (counts.tries(0, action) + 2);
                return Math.sqrt(miss * (1 - miss));
            }
        }
        return 0;
    }

    private double variance(double[] reliance) {
        return IntStream.range(0, reliance.length)
                .mapToDouble(action -> reliance[action]
                        * reliance[action]
                        / (1 + log.whole().counts().tries(0, action)))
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
            List<double[]> drawn = Stream.generate(
                            () -> of(Mixture.of(problem, log.whole().drawnPlan(covered, prices, random))))
                    .limit(REDRAWS)
                    .toList();
            double[] mean = IntStream.range(0, problem.actions().size())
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
            double lacking = Math.min(1e12, perUnit * reliance[action])
                    - log.whole().counts().tries(0, action);
            if (lacking >= 1) {
                needed.put(action, Verdict.roughly(lacking));
            }
        }
        return needed;
    }
}
