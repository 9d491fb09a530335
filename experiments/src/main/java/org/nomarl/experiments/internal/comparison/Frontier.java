package org.nomarl.experiments.internal.comparison;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;

/** The best objective as the {@link Verdicts#traded} limits are scaled together, while other limits stay fixed. */
final class Frontier {
    private static final int POINTS = 60;
    private static final int POINTS_WHEN_LARGE = 8;
    private static final double LARGE_WORK = 20_000;
    private static final double[] NEAR_THE_LIMIT = {0.7, 0.85, 1, 1.15};

    /** Factors on the optimal multiplier. They are densest near 1, where the frontier meets the limit. */
    private static final double[] PRICE_FACTORS = DoubleStream.concat(
                    DoubleStream.of(0),
                    IntStream.rangeClosed(-7, 8).mapToDouble(step -> Math.exp(step * Math.abs(step) / 20.0)))
            .toArray();

    /** The frontier is drawn down to this share of the limit. */
    private static final double REACH = 0.03;

    /** Age limits are scaled up to this factor. */
    private static final double OLDEST = 4;

    private Frontier() {}

    static List<Series.Point> of(Scenario scenario, Solution optimum) {
        Problem problem = scenario.problem();
        List<Limit> traded = Arrays.stream(Verdicts.traded(problem))
                .mapToObj(problem.limits()::get)
                .toList();
        if (traded.isEmpty()) {
            return List.of();
        }
        Limit first = traded.get(0);
        boolean ages = first.kind() == Limit.Kind.AGE;
        boolean single = problem.statedLimits().length == 1;
        ExactSolver solver = new ExactSolver(scenario);
        boolean large = problem.observationCount() * problem.processes().size() > LARGE_WORK
                || problem.subchannels() > 1
                || (problem.isUplink() && !problem.features().isEmpty());
        if (large && problem.limits().size() == 1 && optimum.feasible()) {
            // One backward pass gives a corner, and mixtures give the straight lines between corners.
            return Stream.concat(
                            Stream.of(optimum.score()),
                            Arrays.stream(PRICE_FACTORS)
                                    .mapToObj(factor -> solver.scoreAt(factor * Math.max(1, optimum.multipliers()[0]))))
                    .filter(score -> score.costs()[0] > REACH * first.bound())
                    .map(score -> new Series.Point(first.value(score.costs()[0]), score.objective()))
                    .distinct()
                    .sorted(Comparator.comparingDouble(Series.Point::x))
                    .toList();
        }
        double tightest = traded.stream()
                .mapToDouble(Limit::stated)
                .filter(limit -> limit > 0)
                .min()
                .orElse(1);
        double[] least = solver.lowestOutages();
        // An outage is at most 1, and an age at least 1.
        double highest = ages ? OLDEST : 1 / tightest;
        double lowest = ages
                ? Math.max(1 / OLDEST, 1 / tightest)
                : traded.stream()
                        .filter(limit -> least[problem.limitOfUser(limit.user())] > 0)
                        .mapToDouble(limit -> least[problem.limitOfUser(limit.user())] / limit.stated() * (1 + 1e-6))
                        .reduce(REACH, Math::max);
        int count = large ? POINTS_WHEN_LARGE : POINTS;
        if (!(lowest <= highest)) {
            return List.of();
        }
        return DoubleStream.concat(
                        Arrays.stream(NEAR_THE_LIMIT).filter(factor -> !ages || factor >= lowest),
                        IntStream.rangeClosed(0, count)
                                .mapToDouble(step -> lowest * Math.pow(highest / lowest, (double) step / count)))
                .filter(factor -> factor <= highest * (1 + 1e-9))
                .sorted()
                .mapToObj(factor -> {
                    Solution solution = new ExactSolver(Solving.withLimitsScaled(scenario, factor)).onItsGrid();
                    return new Series.Point(
                            factor * (single ? first.stated() : 1),
                            solution.feasible() ? solution.score().objective() : Double.NaN);
                })
                .filter(point -> !Double.isNaN(point.y()))
                .toList();
    }
}
