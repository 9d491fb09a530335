package org.nomarl.experiments.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.internal.Comparison;
import org.nomarl.experiments.internal.Method;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Chart;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.models.Score;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;

/** The most throughput that each outage allows, with every method's policies beside it. */
final class Frontier {
    private static final int POINTS = 60;
    private static final int POINTS_WHEN_LARGE = 10;
    private static final double LARGE_WORK = 20_000;
    /** The frontier is drawn down to this share of the limit. */
    private static final double REACH = 0.03;

    private Frontier() {}

    static Figure figure(Comparison comparison) {
        Problem problem = comparison.problem();
        Chart chart = new Chart(Labels.outageAxis(problem), Axis.linear(Labels.THROUGHPUT))
                .markX("limit", Labels.limit(problem));
        boolean exact = comparison.byMethod().containsKey(Method.OPTIMAL);
        if (exact) {
            chart.add("frontier", Series.Style.LINE, 0, points(comparison.scenario()));
        }

        comparison
                .byMethod()
                .forEach((method, outcomes) -> chart.add(
                        method,
                        Series.Style.MARKERS,
                        Labels.look(method),
                        outcomes.stream()
                                .map(outcome -> new Series.Point(
                                        Labels.outage(outcome.score(), problem),
                                        outcome.score().throughput()))
                                .toList()));
        return chart.figure(
                "frontier",
                "Throughput against outage",
                (exact
                                ? "No policy lies above the frontier"
                                        + (problem.limitCount() > 1
                                                ? ", along which all limits are scaled together. "
                                                : ". ")
                                : "")
                        + "Policies right of the dashed line break a limit. There is one marker per seed.");
    }

    private static List<Series.Point> points(Scenario scenario) {
        Problem problem = scenario.problem();
        double[] limits = problem.maxOutages();
        double tightest = Arrays.stream(limits).filter(limit -> limit > 0).min().orElse(1);
        double lowest = Math.max(
                REACH, new Score(0, new ExactSolver(scenario).lowestOutages()).worstLimitUse(problem) * (1 + 1e-6));
        int count = problem.observationCount() * limits.length > LARGE_WORK ? POINTS_WHEN_LARGE : POINTS;
        if (!(lowest * tightest <= 1)) {
            return List.of();
        }
        return DoubleStream.concat(
                        DoubleStream.of(1),
                        IntStream.rangeClosed(0, count)
                                .mapToDouble(step -> lowest * Math.pow(1 / (tightest * lowest), (double) step / count)))
                .sorted()
                .mapToObj(factor -> {
                    Solution solution = new ExactSolver(scenario.withMaxOutages(Arrays.stream(limits)
                                    .map(limit -> Math.min(1, limit * factor))
                                    .toArray()))
                            .optimal();
                    return new Series.Point(
                            factor * Labels.limit(problem),
                            solution.feasible() ? solution.score().throughput() : Double.NaN);
                })
                .toList();
    }
}
