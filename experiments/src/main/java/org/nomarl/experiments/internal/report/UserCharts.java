package org.nomarl.experiments.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Chart;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.experiments.internal.comparison.Entry;
import org.nomarl.experiments.internal.comparison.Findings;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Score;
import org.nomarl.models.internal.ScoreFigures;

/** Charts how much of each limit the main methods use, and how they divide throughput among the users. */
final class UserCharts {
    private static final List<String> BASELINES =
            List.of(Method.OPTIMAL, Method.PRICED, Method.INDEPENDENT_PLAN, Method.NO_REPORTS, "heuristic");

    private UserCharts() {}

    static List<Figure> of(Findings findings) {
        Problem problem = findings.problem();
        List<Figure> figures = new ArrayList<>();
        List<Entry> shown = findings.finished().stream()
                .filter(entry -> entry.learning().isPresent() || BASELINES.contains(entry.method()))
                .toList();
        List<Limit> limits = problem.limits();
        if (limits.size() > 1 && !shown.isEmpty()) {
            boolean outages = problem.limitsOnlyOutages();
            Chart chart = chart(
                            Axis.of(
                                    outages ? "reliable user" : "limit (a number alone is that user's outage)",
                                    limits.stream().map(Limit::briefName).toList()),
                            Axis.linear(outages ? "outage ÷ limit" : "use of the limit"),
                            shown,
                            (score, at) -> limits.get(at).use(score.costs()[at]))
                    .markY("limit", 1);
            figures.add(chart.figure(
                    "outage-by-user",
                    outages ? "Outage by user" : "Use of each limit",
                    (outages
                                    ? "How much of its allowance each reliable user spends."
                                    : "An outage or the energy over its limit, and a least throughput over what the user gets. Above the dashed line, a limit is broken.")
                            + " Bars span the seeds."));
        }
        List<Entry> known = shown.stream()
                .filter(entry -> entry.score().throughputs().length > 1)
                .toList();
        if (!known.isEmpty()) {
            figures.add(chart(
                            Axis.of(
                                    "throughput user",
                                    Arrays.stream(ScoreFigures.throughputUsers(problem))
                                            .mapToObj(String::valueOf)
                                            .toList()),
                            Axis.linear(Labels.THROUGHPUT),
                            known,
                            (score, at) -> score.throughputs()[at])
                    .figure(
                            "throughput-by-user",
                            "Throughput by user",
                            "The most throughput in all need not be fair. Bars span the seeds."));
        }
        return figures;
    }

    private static Chart chart(Axis across, Axis up, List<Entry> entries, ToDoubleBiFunction<Score, Integer> figure) {
        Chart chart = new Chart(across, up);
        List<List<Entry>> methods = List.copyOf(Findings.byMethod(entries).values());
        for (List<Entry> runs : methods) {
            double shift = Labels.shift(methods.indexOf(runs), methods.size());
            chart.add(
                    runs.get(0).label(),
                    Series.Style.MARKERS,
                    Labels.appearance(runs.get(0).method()),
                    IntStream.range(0, across.categories().size())
                            .mapToObj(at -> Labels.overSeeds(
                                    at + shift,
                                    runs.stream()
                                            .mapToDouble(run -> figure.applyAsDouble(run.score(), at))
                                            .toArray()))
                            .filter(point -> Double.isFinite(point.y()))
                            .toList());
        }
        return chart;
    }
}
