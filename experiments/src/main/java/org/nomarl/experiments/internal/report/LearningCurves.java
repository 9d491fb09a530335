package org.nomarl.experiments.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Problem;
import org.nomarl.experiments.internal.Comparison;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.Spread;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Chart;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Series;

/** Throughput, outage and multipliers over training, against the optimum. */
final class LearningCurves {
    private static final String BANDS = " Lines are interquartile means, and bands span the seeds.";

    private LearningCurves() {}

    static List<Figure> figures(Comparison comparison) {
        Problem problem = comparison.problem();
        Map<String, List<List<CurvePoint>>> curves = new LinkedHashMap<>();
        for (Outcome outcome : comparison.outcomes()) {
            TrainingResult training = outcome.training();
            // Offline learners take no steps, so they have no place on this axis.
            if (training != null
                    && !Trainer.of(outcome.method(), Settings.defaults()).isOffline()) {
                curves.computeIfAbsent(outcome.method(), method -> new ArrayList<>())
                        .add(training.curve().stream()
                                .filter(CurvePoint::searching)
                                .toList());
            }
        }
        if (curves.isEmpty()) {
            return List.of();
        }
        Figure throughput = chart(
                        curves,
                        Axis.linear(Labels.THROUGHPUT),
                        point -> point.estimate().throughput())
                .markY("optimum", comparison.optimalThroughput())
                .figure(
                        "curve-throughput",
                        "Learning curve: throughput",
                        "Each learner's own estimate of its greedy policy. That policy rocks from one side of the limit to the other, so it can pass the optimum; the returned policy mixes both sides."
                                + BANDS);
        if (problem.limitCount() == 0) {
            return List.of(throughput);
        }
        return List.of(
                throughput,
                chart(curves, Labels.outageAxis(problem), point -> Labels.outage(point.estimate(), problem))
                        .markY("limit", Labels.limit(problem))
                        .figure(
                                "curve-outage",
                                "Learning curve: outage",
                                "The greedy policy's estimated outage." + BANDS),
                chart(curves, Axis.linear(Labels.MULTIPLIER), point -> mean(point.multipliers()))
                        .markY(
                                "optimal λ",
                                comparison
                                        .optimum()
                                        .map(optimum -> mean(optimum.multipliers()))
                                        .orElse(Double.NaN))
                        .figure(
                                "curve-lambda",
                                "Learning curve: multiplier",
                                (problem.limitCount() > 1
                                                ? "The mean of the reliable users' multipliers."
                                                : "The price of an outage.")
                                        + BANDS));
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    private static Chart chart(
            Map<String, List<List<CurvePoint>>> curves, Axis vertical, ToDoubleFunction<CurvePoint> figure) {
        Chart chart = new Chart(Axis.linear("steps (slots simulated)"), vertical);
        curves.forEach((method, seeds) -> chart.add(
                method,
                Series.Style.LINE,
                Labels.look(method),
                IntStream.range(0, seeds.get(0).size())
                        .mapToObj(round -> overSeeds(
                                (double) seeds.get(0).get(round).steps(),
                                seeds.stream()
                                        .map(curve -> curve.get(round))
                                        .mapToDouble(figure)
                                        .toArray()))
                        .toList()));
        return chart;
    }

    static Series.Point overSeeds(double x, double[] values) {
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        return new Series.Point(x, Spread.interquartileMean(values), range.getMin(), range.getMax());
    }
}
