package org.nomarl.experiments.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.experiments.internal.Comparison;
import org.nomarl.experiments.internal.Method;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.Summary;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Chart;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Series;

/** The page of a comparison. */
public final class ComparisonReport {
    private ComparisonReport() {}

    /** Writes {@code results.csv}, the page and its charts, and returns the page's file. */
    public static Path write(Comparison comparison, Path folder) {
        results(comparison).writeCsv(folder.resolve("results.csv"));
        Problem problem = comparison.problem();
        Page page = new Page(comparison.scenario().name() + ": learned against optimal policies")
                .heading("Verdict")
                .table(verdicts(comparison))
                .paragraph(comparison.basis() + " " + Summary.METHOD);
        if (problem.limitCount() > 0) {
            page.figure(Frontier.figure(comparison));
        }
        if (problem.limitCount() > 1) {
            page.figure(outageByUser(comparison));
        }
        LearningCurves.figures(comparison).forEach(page::figure);
        PolicyMaps.figures(comparison).forEach(page::figure);
        return page.heading("Every run")
                .table(comparison.table())
                .heading("Scenario")
                .paragraph(ScenarioTable.sizes(comparison.scenario()))
                .table(ScenarioTable.users(comparison.scenario()))
                .write(folder);
    }

    /** A row per method, over its seeds. */
    public static Table verdicts(Comparison comparison) {
        Table table = new Table(
                Stream.concat(Stream.of("method", "level"), Summary.HEADER.stream())
                        .toList(),
                new ArrayList<>());
        Problem problem = comparison.problem();
        comparison.byMethod().forEach((method, outcomes) -> {
            Summary summary = Summary.of(outcomes.stream()
                    .map(outcome -> new Summary.Run(
                            outcome.score().keepsLimits(problem),
                            outcome.score().throughput(),
                            comparison.shareOfOptimum(outcome),
                            outcome.score().worstLimitUse(problem)))
                    .toList());
            table.rows()
                    .add(Stream.concat(
                                    Stream.of(
                                            method,
                                            Optional.ofNullable(outcomes.get(0).training())
                                                    .map(training -> Verdicts.level(training.blackBox()))
                                                    .orElse("-")),
                                    summary.cells().stream())
                            .toList());
        });
        return table;
    }

    private static Table results(Comparison comparison) {
        List<String> header = new ArrayList<>(List.of(
                "scenario", "method", "seed", "exact", "feasible", "confirmed", "throughput", "share_of_optimum"));
        header.addAll(ActionColumns.perLimit("outage_", comparison.problem()));
        header.add("black_box");
        Table table = new Table(header, new ArrayList<>());
        for (Outcome outcome : comparison.outcomes()) {
            TrainingResult training = outcome.training();
            List<Object> row = new ArrayList<>(List.of(
                    comparison.scenario().name(),
                    outcome.method(),
                    training == null ? "" : outcome.seed(),
                    outcome.evaluation().exact(),
                    outcome.score().keepsLimits(comparison.problem()),
                    training == null ? "" : training.confirmed(),
                    outcome.score().throughput(),
                    comparison.shareOfOptimum(outcome)));
            Arrays.stream(outcome.score().outage()).forEach(row::add);
            row.add(training == null ? "" : training.blackBox());
            table.rows().add(row);
        }
        return table;
    }

    private static Figure outageByUser(Comparison comparison) {
        Problem problem = comparison.problem();
        Chart chart = new Chart(
                        Axis.of("reliable user", ActionColumns.perLimit("", problem)), Axis.linear("outage ÷ limit"))
                .markY("limit", 1);
        List<List<Outcome>> shown = comparison.byMethod().values().stream()
                .filter(outcomes -> outcomes.get(0).training() != null
                        || List.of(Method.OPTIMAL, Method.INDEPENDENT_PLAN, "heuristic")
                                .contains(outcomes.get(0).method()))
                .toList();
        for (List<Outcome> outcomes : shown) {
            double shift = 0.6 * ((shown.indexOf(outcomes) + 0.5) / shown.size() - 0.5);
            chart.add(
                    outcomes.get(0).method(),
                    Series.Style.MARKERS,
                    Labels.look(outcomes.get(0).method()),
                    IntStream.range(0, problem.limitCount())
                            .filter(limit -> problem.maxOutages()[limit] > 0)
                            .mapToObj(limit -> LearningCurves.overSeeds(
                                    limit + shift,
                                    outcomes.stream()
                                            .mapToDouble(outcome ->
                                                    outcome.score().outage()[limit] / problem.maxOutages()[limit])
                                            .toArray()))
                            .toList());
        }
        return chart.figure(
                "outage-by-user",
                "Outage by user",
                "How much of its allowance each reliable user spends. Bars span the seeds.");
    }
}
