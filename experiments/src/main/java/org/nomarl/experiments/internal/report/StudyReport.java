package org.nomarl.experiments.internal.report;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Level;
import org.nomarl.experiments.internal.Spread;
import org.nomarl.experiments.internal.Summary;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.chart.Appearance;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Chart;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.experiments.internal.study.Study;
import org.nomarl.experiments.internal.study.StudyResults;

/** The page of a study. It averages over seeds and placements, and shows everything else that varies separately. */
public final class StudyReport {
    private static final int SERIES_PER_CHART = 8;
    private static final int MOST_CHARTS = 6;
    private static final int MOST_LISTED_FAILURES = 50;

    private final Study study;
    private final StudyResults results;
    /** The key is the value on each axis, followed by the method's label. */
    private final Map<List<String>, Summary> summaries = new LinkedHashMap<>();

    private final Map<List<String>, String> levels = new HashMap<>();
    private final Map<String, String> methods = new HashMap<>();

    public StudyReport(Study study, StudyResults results) {
        this.study = study;
        this.results = results;
        study.rows()
                .forEach(row -> methods.put(
                        row.group().get(study.axes().size()), row.job().method()));
        results.rows().stream()
                .filter(row -> row.row().seeded() && !row.result().failed())
                .forEach(row -> levels.put(
                        row.row().group(), row.result().levelOf(row.row().job().method())));
        results.rows().stream()
                .collect(Collectors.groupingBy(row -> row.row().group(), LinkedHashMap::new, Collectors.toList()))
                .forEach((group, rows) -> summaries.put(
                        group,
                        Summary.of(
                                rows.stream().flatMap(row -> row.run().stream()).toList())));
    }

    public Goal goal() {
        return Goal.common(summaries.values().stream().map(Summary::goal));
    }

    private boolean has(Function<Summary, Spread> figure) {
        return Summary.any(summaries.values(), figure);
    }

    /** What the gaps are measured to, which can change along an axis. */
    private String yardstick() {
        return results.rows().stream()
                .filter(row -> !Double.isNaN(row.optimum()) || !Double.isNaN(row.bound()))
                .map(row ->
                        !Double.isNaN(row.optimum()) ? "optimum" : row.boundIsEstimate() ? "estimated bound" : "bound")
                .distinct()
                .collect(Collectors.joining(" or "));
    }

    /** An axis in words. With traffic or ages, {@code slots} is no deadline. */
    private String field(int axis) {
        String key = study.axes().get(axis);
        return Names.fold(key).equals("slots") && (has(Summary::delivered) || has(Summary::meanAge))
                ? "episode length (slots)"
                : Labels.field(key);
    }

    public Table summary() {
        Map<List<String>, Summary> labelled = new LinkedHashMap<>();
        summaries.forEach((group, summary) -> labelled.put(
                Stream.concat(group.stream(), Stream.of(levels.getOrDefault(group, "-")))
                        .toList(),
                summary));
        return Summary.table(
                Stream.concat(study.axes().stream(), Stream.of("method", "level"))
                        .toList(),
                labelled,
                results.rows().stream().anyMatch(StudyResults.Finished::boundIsEstimate),
                yardstick());
    }

    /** Returns the page's file. */
    public Path write(Path folder) {
        Page page = new Page(study.name())
                .heading("Verdict")
                .table("verdict", summary())
                .paragraph(Summary.unfinished(
                                results.rows().size(), study.rows().size())
                        + Summary.method(goal()) + " A run is one seed on one placement; results.csv lists them all."
                        + (results.rows().stream()
                                        .allMatch(row -> row.result().exact()
                                                || row.result().failed())
                                ? ""
                                : " Figures marked ~ are simulated or numerical."));
        results.dropping().ifPresent(page::paragraph);
        int method = study.axes().size();
        // The horizontal axis is the first axis that varies, or the methods if none does.
        int along = IntStream.range(0, method)
                .filter(axis -> values(axis).size() > 1)
                .findFirst()
                .orElse(method);
        List<List<String>> series = summaries.keySet().stream()
                .map(group -> without(group, along))
                .distinct()
                .toList();
        for (int first = 0;
                first < Math.min(series.size(), SERIES_PER_CHART * MOST_CHARTS);
                first += SERIES_PER_CHART) {
            List<List<String>> shown = series.subList(first, Math.min(series.size(), first + SERIES_PER_CHART));
            String suffix = first == 0 ? "" : "-" + (first / SERIES_PER_CHART + 1);
            Goal goal = goal();
            boolean anyBroken = summaries.values().stream().anyMatch(summary -> summary.kept() < summary.runs());
            String penalty = !anyBroken ? "" : Summary.rule(goal.lowestText());
            page.figure(chart(along, shown, Axis.linear(Labels.objective(goal)), Summary::objective)
                    .noting(penalty)
                    .figure(goal.name() + suffix, goal.title(), Summary.chartMethod(goal)));
            if (has(Summary::delivered)) {
                page.figure(chart(
                                along,
                                shown,
                                Axis.linear("delivered on time (%)"),
                                summary -> summary.delivered().times(100))
                        .figure(
                                "delivered" + suffix,
                                "Delivered share",
                                "Of all reliable users' messages together, in all runs."));
            }
            if (has(Summary::meanAge)) {
                page.figure(chart(along, shown, Axis.linear(Labels.AGE), Summary::meanAge)
                        .figure("age" + suffix, "Age of information", "The mean over the status users, in all runs."));
            }
            if (has(Summary::keptGap)) {
                page.figure(
                        chart(along, shown, Axis.linear("gap to the " + yardstick()), Summary::keptGap)
                                .figure(
                                        "gap" + suffix,
                                        "Gap",
                                        "Of the runs that keep their limits. The objective mixes gains and ages, so it has no share."));
            }
            if (has(Summary::shareOfBound)) {
                page.figure(chart(
                                along,
                                shown,
                                Axis.linear("share of the bound, or the optimum (%)"),
                                summary -> (Double.isNaN(summary.share().centre())
                                                ? summary.shareOfBound()
                                                : summary.share())
                                        .times(100))
                        .noting(anyBroken ? Summary.rule("0") : "")
                        .figure(
                                "share" + suffix,
                                "Share of the yardstick",
                                "Of the optimum where that is known, and otherwise of its upper bound. "
                                        + Summary.rule(goal.amount("0"))));
            }
            if (anyBroken) {
                page.figure(chart(along, shown, Axis.linear("runs that kept their limits (%)"), Summary::feasible)
                        .spanning(0, 100)
                        .figure("feasible" + suffix, "Share that was feasible", "Of all seeds and placements."));
            }
            if (has(Summary::outage) || !has(Summary::meanAge)) {
                page.figure(
                        chart(along, shown, Axis.log(Labels.OUTAGE), Summary::outage)
                                .figure(
                                        "outage" + suffix,
                                        "Outage",
                                        "The mean over all runs of the worst reliable user's outage. An outage of 0 is drawn at the lower edge."));
            }
            boolean outages = summaries.values().stream().allMatch(Summary::onlyOutages);
            String use = outages ? Labels.LIMIT_USE : "worst use of a limit";
            if (has(Summary::limitUse) || !goal.weighted()) {
                page.figure(chart(along, shown, widelySpread() ? Axis.log(use) : Axis.linear(use), Summary::limitUse)
                        .markY("limit", 1)
                        .figure(
                                "limit-use" + suffix,
                                outages ? "Use of the outage limit" : "Use of the limits",
                                "Of all runs. Above the dashed line, a limit is broken."));
            }
            if (has(Summary::fairness)) {
                page.figure(
                        chart(along, shown, Axis.linear("fairness (Jain's index)"), Summary::fairness)
                                .spanning(0, 1)
                                .figure(
                                        "fairness" + suffix,
                                        "Fairness",
                                        "Of all runs. It is 1 where the throughput users get equal shares, and 1/n where one of n gets all."));
            }
            if (has(Summary::energyJoules)) {
                page.figure(chart(along, shown, Axis.linear("energy (J per episode)"), Summary::energyJoules)
                        .figure("energy" + suffix, "Energy", "Of all runs."));
            }
        }
        Table failures = new Table("job", "cause");
        results.rows().stream()
                .filter(row -> row.result().failed())
                .limit(MOST_LISTED_FAILURES)
                .forEach(row -> failures.add(
                        String.join(", ", row.row().group()), row.result().error()));
        if (!failures.rows().isEmpty()) {
            page.heading("Failed jobs").table("failures", failures);
        }
        return page.write(folder);
    }

    private boolean widelySpread() {
        return summaries.values().stream()
                .anyMatch(summary -> summary.limitUse().high() > 10);
    }

    private List<String> values(int axis) {
        return summaries.keySet().stream()
                .map(group -> group.get(axis))
                .filter(value -> !value.isEmpty())
                .distinct()
                .toList();
    }

    private static List<String> without(List<String> group, int axis) {
        List<String> rest = new ArrayList<>(group);
        rest.set(axis, "");
        return rest;
    }

    private Chart chart(int along, List<List<String>> series, Axis vertical, Function<Summary, Spread> figure) {
        List<String> values = values(along);
        String label = along == study.axes().size() ? "method" : field(along);
        DoubleSummaryStatistics range =
                values.stream().mapToDouble(Numbers::parse).summaryStatistics();
        boolean numeric = along < study.axes().size()
                && !Double.isNaN(range.getSum())
                && values.stream().noneMatch(value -> value.contains(","));
        Chart chart = new Chart(
                        !numeric
                                ? Axis.of(
                                        label,
                                        along == study.axes().size()
                                                ? values.stream()
                                                        .map(method -> withLevel(method, group -> true))
                                                        .toList()
                                                : values)
                                : range.getMin() > 0 && range.getMax() >= 30 * range.getMin()
                                        ? Axis.log(label)
                                        : values.stream().allMatch(value -> value.matches("-?\\d+"))
                                                ? Axis.counting(label)
                                                : Axis.linear(label),
                        vertical)
                .orSaying("no run has a result");
        for (List<String> one : series) {
            double shift = Labels.shift(series.indexOf(one), series.size());
            List<Series.Point> points = new ArrayList<>();
            for (String value : values) {
                List<String> group = new ArrayList<>(one);
                group.set(along, value);
                // A method that does not take a setting is the same at each of its values.
                Summary summary = summaries.getOrDefault(group, summaries.get(one));
                if (summary != null) {
                    Spread spread = figure.apply(summary);
                    points.add(new Series.Point(
                            numeric ? Numbers.parse(value) : values.indexOf(value) + shift,
                            spread.centre(),
                            spread.low(),
                            spread.high()));
                }
            }
            points.sort(Comparator.comparingDouble(Series.Point::x));
            if (along == study.axes().size()) {
                points.forEach(point -> chart.add(
                        "",
                        Series.Style.MARKERS,
                        Labels.appearance(methods.getOrDefault(values.get((int) Math.rint(point.x())), "")),
                        List.of(point)));
            } else {
                chart.add(
                        name(one),
                        numeric ? Series.Style.MARKED_LINE : Series.Style.MARKERS,
                        appearance(one, series),
                        points);
            }
        }
        return chart;
    }

    /** A series looks like its method. If a method has over two series, every series gets its own appearance. */
    private Appearance appearance(List<String> one, List<List<String>> series) {
        Function<List<String>, String> method = group -> methods.getOrDefault(group.get(group.size() - 1), "");
        Map<String, List<List<String>>> byMethod = series.stream().collect(Collectors.groupingBy(method));
        return byMethod.containsKey("") || byMethod.values().stream().anyMatch(own -> own.size() > 2)
                ? Appearance.of(series.indexOf(one))
                : new Appearance(
                        Labels.appearance(method.apply(one)).index(),
                        requireNonNull(byMethod.get(method.apply(one))).indexOf(one));
    }

    /** A method's label with each {@link Level} that it ran at in these groups, which can change along an axis. */
    private String withLevel(String method, Predicate<List<String>> within) {
        return Level.label(
                method,
                summaries.keySet().stream()
                        .filter(group -> group.get(study.axes().size()).equals(method) && within.test(group))
                        .map(levels::get)
                        .filter(Objects::nonNull)
                        .distinct()
                        .collect(Collectors.joining(" or ")));
    }

    private String name(List<String> series) {
        int method = study.axes().size();
        return Stream.concat(
                        Stream.of(withLevel(
                                series.get(method),
                                group -> IntStream.range(0, method)
                                        .allMatch(axis -> series.get(axis).isEmpty()
                                                || series.get(axis).equals(group.get(axis))))),
                        IntStream.range(0, method)
                                .filter(axis -> !series.get(axis).isEmpty()
                                        && values(axis).size() > 1)
                                .mapToObj(axis -> field(axis) + " " + series.get(axis)))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }
}
