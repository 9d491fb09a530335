package org.nomarl.experiments.internal.report;

import static java.util.Objects.requireNonNull;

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
import org.nomarl.models.Score;

/** Throughput, outage and multipliers over training, against the optimum. */
final class LearningCurves {
    private static final String BANDS = " Lines are interquartile means, and bands span the seeds.";
    private static final String RETURNED = " The marker is the true score of the policy returned after confirmation.";

    private final Map<String, List<Outcome>> learners;

    private LearningCurves(Comparison comparison) {
        learners = new LinkedHashMap<>(comparison.byMethod());
        // Offline learners take no steps, so they have no place on this axis.
        learners.entrySet()
                .removeIf(runs -> runs.getValue().get(0).training() == null
                        || Trainer.of(runs.getKey(), Settings.defaults()).isOffline());
    }

    static List<Figure> figures(Comparison comparison) {
        Problem problem = comparison.problem();
        LearningCurves curves = new LearningCurves(comparison);
        if (curves.learners.isEmpty()) {
            return List.of();
        }
        Figure throughput = curves.scores(Axis.linear(Labels.THROUGHPUT), Score::throughput)
                .markY("optimum", comparison.optimalThroughput())
                .figure(
                        "curve-throughput",
                        "Learning curve: throughput",
                        "Each learner's own estimate of its greedy policy. That policy rocks from one side of the limit to the other, so it can pass the optimum; the returned policy mixes both sides."
                                + BANDS + RETURNED);
        if (problem.limitCount() == 0) {
            return List.of(throughput);
        }
        boolean several = problem.limitCount() > 1;
        return List.of(
                throughput,
                curves.scores(Labels.outageAxis(problem), score -> Labels.outage(score, problem))
                        .markY("limit", Labels.limit(problem))
                        .figure(
                                "curve-outage",
                                "Learning curve: outage",
                                "The greedy policy's estimated outage."
                                        + (several
                                                ? " Near the optimal multipliers it often gives up on one user, so only a mixture keeps all limits."
                                                : "")
                                        + BANDS + RETURNED),
                curves.lines(Axis.linear(Labels.MULTIPLIER), point -> mean(point.multipliers()))
                        .markY(
                                "optimal λ",
                                comparison
                                        .optimum()
                                        .map(optimum -> mean(optimum.multipliers()))
                                        .orElse(Double.NaN))
                        .figure(
                                "curve-lambda",
                                "Learning curve: multiplier",
                                (several ? "The mean of the reliable users' multipliers." : "The price of an outage.")
                                        + BANDS));
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    private static TrainingResult training(Outcome run) {
        return requireNonNull(run.training());
    }

    private Chart scores(Axis vertical, ToDoubleFunction<Score> figure) {
        Chart chart = lines(vertical, point -> figure.applyAsDouble(point.estimate()));
        learners.forEach((method, runs) -> chart.add(
                method + ", returned",
                Series.Style.MARKERS,
                Labels.look(method),
                List.of(overSeeds(
                        (double) training(runs.get(0)).steps(),
                        runs.stream().map(Outcome::score).mapToDouble(figure).toArray()))));
        return chart;
    }

    private Chart lines(Axis vertical, ToDoubleFunction<CurvePoint> figure) {
        Chart chart = new Chart(Axis.linear("steps (slots simulated)"), vertical);
        learners.forEach((method, runs) -> {
            List<CurvePoint> first = training(runs.get(0)).curve();
            chart.add(
                    method,
                    Series.Style.LINE,
                    Labels.look(method),
                    IntStream.range(0, first.size())
                            .filter(round -> first.get(round).searching())
                            .mapToObj(round -> overSeeds(
                                    (double) first.get(round).steps(),
                                    runs.stream()
                                            .map(run -> training(run).curve().get(round))
                                            .mapToDouble(figure)
                                            .toArray()))
                            .toList());
        });
        return chart;
    }

    static Series.Point overSeeds(double x, double[] values) {
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        return new Series.Point(x, Spread.interquartileMean(values), range.getMin(), range.getMax());
    }
}
