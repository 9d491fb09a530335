package org.nomarl.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Parallel;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.LimitVerdict;

/**
 * What one log was said to show, beside the truth.
 *
 * @param wrong a run was confirmed, and a limit is broken: exactly, or by the whole of a simulation's interval
 * @param coveredCosts the share of the limits' intervals that hold the true cost
 */
record Claim(
        long seed,
        boolean assumptionsHold,
        List<String> families,
        boolean confirmed,
        boolean wrong,
        boolean warned,
        boolean coversThroughput,
        double coveredCosts) {
    static final long TRUE_SLOTS = 500_000;

    /** The result was trained on the log, and the scored policy was not. */
    static Claim judge(
            long seed,
            boolean assumptionsHold,
            List<String> families,
            Scenario scenario,
            TrainingResult result,
            Mixture scored,
            LogSummary log) {
        Estimate claimed = log.estimate(scored, 0.95);
        Score truth = truth(scenario, scored).score();
        double[] costs = truth.costs();
        return new Claim(
                seed,
                assumptionsHold,
                families,
                result.confirmed(),
                result.confirmed()
                        && LimitVerdict.worst(scenario.problem(), truth(scenario, result.policy()))
                                == LimitVerdict.BROKEN,
                result.warnings().stream()
                        .anyMatch(warning -> warning.contains("far higher") || warning.contains("too good")),
                covers(claimed.throughputInterval(), truth.throughput()),
                IntStream.range(0, costs.length)
                        .map(limit -> covers(claimed.costIntervals().get(limit), costs[limit]) ? 1 : 0)
                        .average()
                        .orElse(1));
    }

    private static Estimate truth(Scenario scenario, Mixture policy) {
        return Evaluator.evaluate(
                        scenario, policy, TRUE_SLOTS / scenario.problem().slots(), 1)
                .estimate();
    }

    private static boolean covers(double[] ends, double value) {
        return ends[0] - 1e-9 <= value && value <= ends[1] + 1e-9;
    }

    /** Prints a tally for each family, and then the wrong claims that nothing excuses. */
    static void search(int count, Function<Long, Claim> drawing) {
        List<Claim> claims = Parallel.map(
                LongStream.range(Runs.FIRST_SEED, Runs.FIRST_SEED + count)
                        .boxed()
                        .toList(),
                Runtime.getRuntime().availableProcessors(),
                drawing);
        for (boolean hold : new boolean[] {true, false}) {
            Map<String, List<Claim>> families = new TreeMap<>();
            claims.stream()
                    .filter(claim -> claim.assumptionsHold() == hold)
                    .forEach(claim -> claim.families()
                            .forEach(family -> families.computeIfAbsent(family, unused -> new ArrayList<>())
                                    .add(claim)));
            families.forEach((family, own) -> System.out.printf(
                    Locale.ROOT,
                    "assumptions %s, %s: %d draws, %d confirmed, %d wrong, %d of those without a warning; intervals cover %.1f%% and %.1f%%%n",
                    hold ? "hold" : "broken",
                    family,
                    own.size(),
                    count(own, Claim::confirmed),
                    count(own, Claim::wrong),
                    count(own, claim -> claim.wrong() && !claim.warned()),
                    100.0 * count(own, Claim::coversThroughput) / own.size(),
                    100.0 * own.stream().mapToDouble(Claim::coveredCosts).sum() / own.size()));
        }
        claims.stream()
                .filter(claim -> claim.wrong() && (claim.assumptionsHold() || !claim.warned()))
                .forEach(System.out::println);
    }

    private static long count(List<Claim> claims, Predicate<Claim> test) {
        return claims.stream().filter(test).count();
    }
}
