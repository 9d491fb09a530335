package org.nomarl.experiments.internal.comparison;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;

/** The best throughput at each outage. Several outage limits are scaled together, and other limits stay fixed. */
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

    private Frontier() {}

    static List<Series.Point> of(Scenario scenario, Solution optimum) {
        Problem problem = scenario.problem();
        double[] limits = problem.maxOutages();
        boolean single = problem.limitsOnlyOutages() && limits.length == 1;
        ExactSolver solver = new ExactSolver(scenario);
        boolean large = problem.observationCount() * limits.length > LARGE_WORK
                || problem.subchannels() > 1
                || (problem.isUplink() && !problem.features().isEmpty());
        if (large && single && optimum.feasible()) {
            // One backward pass gives a corner, and mixtures give the straight lines between corners.
            return Stream.concat(
                            Stream.of(optimum.score()),
                            Arrays.stream(PRICE_FACTORS)
                                    .mapToObj(factor -> solver.scoreAt(factor * Math.max(1, optimum.multipliers()[0]))))
                    .filter(score -> score.costs()[0] > REACH * limits[0])
                    .map(score -> new Series.Point(score.costs()[0], score.throughput()))
                    .distinct()
                    .sorted(Comparator.comparingDouble(Series.Point::x))
                    .toList();
        }
        double tightest = Arrays.stream(limits).filter(limit -> limit > 0).min().orElse(1);
        double[] least = solver.lowestOutages();
        double lowest = IntStream.range(0, least.length)
                .filter(user -> least[user] > 0)
                .mapToDouble(user -> least[user] / limits[user] * (1 + 1e-6))
                .reduce(REACH, Math::max);
        int count = large ? POINTS_WHEN_LARGE : POINTS;
        if (limits.length == 0 || !(lowest * tightest <= 1)) {
            return List.of();
        }
        return DoubleStream.concat(
                        Arrays.stream(NEAR_THE_LIMIT),
                        IntStream.rangeClosed(0, count)
                                .mapToDouble(step -> lowest * Math.pow(1 / (tightest * lowest), (double) step / count)))
                .filter(factor -> factor * tightest <= 1 + 1e-9)
                .sorted()
                .mapToObj(factor -> {
                    Solution solution = new ExactSolver(Solving.withLimitsScaled(scenario, factor)).onItsGrid();
                    return new Series.Point(
                            factor * (single ? limits[0] : 1),
                            solution.feasible() ? solution.score().throughput() : Double.NaN);
                })
                .filter(point -> !Double.isNaN(point.y()))
                .toList();
    }
}
