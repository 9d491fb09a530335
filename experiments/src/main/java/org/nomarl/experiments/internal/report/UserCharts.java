package org.nomarl.experiments.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.experiments.internal.chart.Appearance;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Chart;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.experiments.internal.comparison.Entry;
import org.nomarl.experiments.internal.comparison.Findings;
import org.nomarl.models.Score;
import org.nomarl.models.internal.ScoreFigures;

/** Charts how much of each limit the main methods use, and each user's mean age or throughput under them. */
final class UserCharts {

    private static final Appearance DASHED_BLACK = new Appearance(0, 4);

    private UserCharts() {}

    static List<Figure> of(Findings findings) {
        Problem problem = findings.problem();
        List<Figure> figures = new ArrayList<>();
        List<Entry> shown = findings.finished().stream().filter(Entry::isMain).toList();
        // Ages have a chart of their own, in slots, which also shows the users who have only a weight.
        int[] listed = Arrays.stream(problem.statedLimits())
                .filter(at -> problem.limits().get(at).kind() != Limit.Kind.AGE)
                .toArray();
        List<Limit> limits =
                Arrays.stream(listed).mapToObj(problem.limits()::get).toList();
        if (limits.size() > 1 && !shown.isEmpty()) {
            boolean outages =
                    limits.stream().allMatch(limit -> limit.kind() == Limit.Kind.OUTAGE && limit.zone() == Limit.NONE);
            Chart chart = chart(
                            Axis.of(
                                    outages ? "reliable user" : "limit (a number alone is that user's outage)",
                                    limits.stream().map(Limit::briefName).toList()),
                            Axis.linear(outages ? "outage ÷ limit" : "use of the limit"),
                            shown,
                            (score, at) -> limits.get(at).use(score.costs()[listed[at]]))
                    .markY("limit", 1);
            figures.add(chart.figure(
                    "outage-by-user",
                    outages ? "Outage by user" : "Use of each limit",
                    (outages
                                    ? "How much of its allowance each reliable user spends."
                                    : "An outage or the energy over its limit, and a least throughput over what the user gets. Above the dashed line, a limit is broken.")
                            + " Bars span the seeds."));
        }
        if (problem.processes().size() > problem.limitCount() && !shown.isEmpty()) {
            figures.add(ages(problem, shown));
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

    private static Figure ages(Problem problem, List<Entry> shown) {
        int[] users = IntStream.range(0, problem.users().size())
                .filter(user -> problem.users().get(user).status())
                .toArray();
        Chart chart = chart(
                        Axis.of(
                                "status user",
                                Arrays.stream(users)
                                        .mapToObj(user -> String.valueOf(user + 1))
                                        .toList()),
                        Axis.linear("mean age (slots)"),
                        shown,
                        (score, at) -> score.meanAges()[at])
                .spanning(1);
        for (int at = 0; at < users.length; at++) {
            double limit = problem.users().get(users[at]).maxMeanAge();
            if (Double.isFinite(limit)) {
                chart.add(
                        "limit",
                        Series.Style.LINE,
                        DASHED_BLACK,
                        List.of(new Series.Point(at - 0.4, limit), new Series.Point(at + 0.4, limit)));
            }
        }
        return chart.figure(
                "age-by-user",
                "Mean age by user",
                "Each status user's age of information, averaged over the slots. Bars span the seeds.");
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
