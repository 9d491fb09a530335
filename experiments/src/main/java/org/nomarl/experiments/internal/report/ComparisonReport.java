package org.nomarl.experiments.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.experiments.DistanceBand;
import org.nomarl.experiments.internal.DistanceTable;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Summary;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.experiments.internal.chart.ActionMap;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Chart;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Schedule;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.experiments.internal.comparison.Entry;
import org.nomarl.experiments.internal.comparison.Findings;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.models.internal.LimitVerdict;
import org.nomarl.models.internal.ScoreFigures;

/** The page of a comparison, or of one run. */
public final class ComparisonReport {
    private static final int MOST_USERS = 3;

    private ComparisonReport() {}

    /** Writes the page with its charts and tables, and returns the page's file. */
    public static Path write(Findings findings, Path folder) {
        Page page = new Page(findings.name() + ": learned policies against the "
                        + (findings.yardstick().estimated()
                                ? "estimated bound"
                                : findings.yardstick().isBound() ? "upper bound" : "optimum"))
                .heading("Verdict")
                .table("verdict", verdicts(findings))
                .paragraph(findings.basis() + " " + Summary.method(findings.goal()));
        findings.dropping().ifPresent(page::paragraph);
        RankingChart.of(findings).ifPresent(page::figure);
        List<Figure> curves = LearningCurves.of(findings);
        int first = findings.yardstick().measures() ? 2 : 1;
        curves.stream().limit(first).forEach(page::figure);
        FrontierCharts.of(findings).forEach(page::figure);
        UserCharts.of(findings).forEach(page::figure);
        DelayCharts.of(findings).forEach(page::figure);
        byDistance(findings).forEach(page::figure);
        ActionMap.figures(findings.maps()).forEach(page::figure);
        findings.schedules().stream().map(Schedule::figure).forEach(page::figure);
        curves.stream().skip(first).forEach(page::figure);
        return page.heading("Every run")
                .table("runs", findings.table())
                .heading("Scenario")
                .paragraph(findings.sizes())
                .table("users", findings.users())
                .write(folder);
    }

    /** A row for each method, summarising its seeds. */
    public static Table verdicts(Findings findings) {
        Problem problem = findings.problem();
        Map<List<String>, Summary> summaries = new LinkedHashMap<>();
        Findings.byMethod(findings.finished())
                .forEach((method, runs) -> summaries.put(
                        List.of(method, Findings.level(runs.get(0))),
                        Summary.of(runs.stream()
                                .map(run -> new Summary.Run(
                                        findings.goal(),
                                        run.evaluation().orElseThrow().exact(),
                                        run.score().keepsLimits(problem),
                                        LimitVerdict.worst(
                                                problem,
                                                run.evaluation().orElseThrow().estimate()),
                                        run.score().objective(),
                                        findings.yardstick().optimum(),
                                        findings.yardstick().bound(),
                                        ScoreFigures.worstUse(problem, run.score()),
                                        StatUtils.max(run.score().outage()),
                                        Summary.Usage.of(problem, run.score())))
                                .toList())));
        return Summary.table(
                List.of("method", "level"),
                summaries,
                findings.yardstick().estimated(),
                findings.yardstick().name());
    }

    /** The rows of {@code results.csv}. */
    public static Table results(Findings findings) {
        List<String> header = new ArrayList<>(List.of(
                "scenario", "method", "seed", "exact", "feasible", "confirmed", "throughput", "share_of_optimum"));
        header.addAll(ActionColumns.perPayload("outage_", findings.problem()));
        header.add("black_box");
        findings.finished().stream()
                .limit(1)
                .forEach(entry -> header.addAll(
                        Verdicts.figures(findings.problem(), entry.score()).keySet()));
        header.addAll(List.of("share_of_bound", "form", "level"));
        if (findings.goal().weighted()) {
            header.addAll(List.of("objective", "gap"));
        }
        Table table = new Table(header, new ArrayList<>());
        for (Entry entry : findings.finished()) {
            Function<Function<Entry.Learning, Object>, Object> ofLearner =
                    cell -> entry.learning().map(cell).orElse("");
            List<Object> row = new ArrayList<>(List.of(
                    findings.name(),
                    entry.method(),
                    ofLearner.apply(unused -> entry.seed()),
                    entry.evaluation().orElseThrow().exact(),
                    entry.score().keepsLimits(findings.problem()),
                    ofLearner.apply(Entry.Learning::confirmed),
                    entry.score().throughput(),
                    findings.share(entry, findings.yardstick().optimum())));
            Arrays.stream(entry.score().outage()).forEach(row::add);
            row.add(ofLearner.apply(Entry.Learning::modelFree));
            row.addAll(Verdicts.figures(findings.problem(), entry.score()).values());
            row.addAll(List.of(
                    findings.share(entry, findings.yardstick().bound()),
                    entry.form(),
                    ofLearner.apply(Entry.Learning::level)));
            if (findings.goal().weighted()) {
                double objective = entry.score().objective();
                row.addAll(List.of(
                        objective,
                        Goal.gap(
                                objective,
                                entry.score().keepsLimits(findings.problem()),
                                findings.yardstick().objective())));
            }
            table.rows().add(row);
        }
        return table;
    }

    private static List<Figure> byDistance(Findings findings) {
        Problem problem = findings.problem();
        List<Figure> figures = new ArrayList<>();
        for (int user : findings.entries().stream()
                .flatMap(entry -> entry.bands().stream())
                .map(DistanceBand::user)
                .distinct()
                .sorted()
                .limit(MOST_USERS)
                .toList()) {
            int limit = problem.limitOfUser(user);
            String caption =
                    "Of each method's first seed, in the episodes that place this user there. Bars are 95% intervals where scores are simulated.";
            figures.add(byDistance(
                            findings,
                            user,
                            Axis.linear(Labels.objective(findings.goal())),
                            Score::objective,
                            Estimate::objectiveInterval)
                    .figure(
                            findings.goal().name() + "-by-distance-" + (user + 1),
                            findings.goal().title() + " by user " + (user + 1) + "'s place",
                            caption));
            User demands = problem.users().get(user);
            if (demands.status()) {
                int status = problem.processOfUser(user) - problem.limitCount();
                Problem unzoned = new DistanceTable(problem, List.of()).problem();
                figures.add(byDistance(
                                findings,
                                user,
                                Axis.linear("user " + (user + 1) + "'s " + Labels.AGE),
                                score -> score.meanAges()[status],
                                estimate ->
                                        Verdicts.ageIntervals(unzoned, estimate).get(status))
                        .markY("limit", Double.isFinite(demands.maxMeanAge()) ? demands.maxMeanAge() : Double.NaN)
                        .figure(
                                "age-by-distance-" + (user + 1),
                                "Mean age by user " + (user + 1) + "'s place",
                                caption));
            }
            if (limit >= 0) {
                figures.add(byDistance(
                                findings,
                                user,
                                Axis.log("user " + (user + 1) + "'s " + Labels.OUTAGE),
                                score -> score.outage()[limit],
                                estimate -> estimate.outageIntervals().get(limit))
                        .markY("limit", demands.maxOutage() < 1 ? demands.maxOutage() : Double.NaN)
                        .figure(
                                "outage-by-distance-" + (user + 1),
                                "Outage by user " + (user + 1) + "'s place",
                                caption + " The limit holds only on average"
                                        + (demands.zones().isCut() ? " over each zone" : "")
                                        + ". Places without any outage have no marker."));
            }
        }
        return figures;
    }

    private static Chart byDistance(
            Findings findings,
            int user,
            Axis vertical,
            ToDoubleFunction<Score> figure,
            Function<Estimate, double[]> interval) {
        boolean meters = findings.entries().stream()
                .flatMap(entry -> entry.bands().stream())
                .anyMatch(band -> band.user() == user && band.ofDistance());
        Chart chart = new Chart(
                Axis.linear("user " + (user + 1) + "'s " + (meters ? "distance (m)" : "mean SNR (dB)")), vertical);
        findings.entries()
                .forEach(entry -> chart.add(
                        entry.label(),
                        Series.Style.MARKED_LINE,
                        Labels.appearance(entry.method()),
                        entry.bands().stream()
                                .filter(band -> band.user() == user)
                                .map(band -> {
                                    double[] ends =
                                            interval.apply(band.evaluation().estimate());
                                    return new Series.Point(
                                            (band.from() + band.to()) / 2,
                                            figure.applyAsDouble(
                                                    band.evaluation().score()),
                                            ends[0],
                                            ends[1]);
                                })
                                .filter(point -> !vertical.log() || point.y() > 0)
                                .toList()));
        return chart;
    }
}
