package org.nomarl.experiments.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Chart;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.experiments.internal.comparison.Entry;
import org.nomarl.experiments.internal.comparison.Findings;
import org.nomarl.experiments.internal.methods.Baselines;
import org.nomarl.experiments.internal.methods.Method;

/** Charts every method's policies against the frontier, which is the best objective at each outage or age. */
final class FrontierCharts {
    /** The zoomed chart omits policies that use less than this share of the limit, or fall far short of the best. */
    private static final double NEAR_USE = 0.3;

    private static final double NEAR_SHARE = 0.93;
    private static final int STEPS_BETWEEN_CORNERS = 8;

    private static final Set<String> PLANS = Set.of(Method.OPTIMAL, Method.PRICED, Method.INDEPENDENT_PLAN);

    private FrontierCharts() {}

    static List<Figure> of(Findings findings) {
        Problem problem = findings.problem();
        int traded = Verdicts.traded(problem).length;
        if (traded == 0 || findings.finished().isEmpty()) {
            return List.of();
        }
        List<Series.Point> frontier = mixtures(findings.frontier(), STEPS_BETWEEN_CORNERS);
        String caption = (frontier.isEmpty()
                        ? ""
                        : "No policy over the listed splits "
                                + (traded == problem.statedLimits().length ? "" : "that keeps the other limits ")
                                + "lies above the frontier"
                                + (traded > 1
                                        ? ", along which all " + Labels.traded(problem)
                                                + " limits are scaled together. "
                                        : ". "))
                + "Policies right of the dotted line break a limit. There is one marker per seed. Of the tuned schedulers, only the best is shown.";
        List<Entry> shown = shown(findings);
        String title = Labels.outageTitle(problem);
        Figure whole = chart(
                        findings, Labels.tradesAges(problem) ? Axis.linear(title) : Axis.log(title), frontier, shown)
                .figure("frontier", findings.goal().title() + " against " + Labels.traded(problem), caption);
        double limit = Labels.limit(problem);
        List<Entry> within = shown.stream()
                .filter(entry -> Labels.outage(entry.score(), problem) >= NEAR_USE * limit
                        && Labels.outage(entry.score(), problem) <= limit / (1 - NEAR_USE))
                .toList();
        double best = within.stream()
                .mapToDouble(entry -> entry.score().objective())
                .max()
                .orElse(0);
        List<Entry> near = within.stream()
                .filter(entry -> best - entry.score().objective()
                        <= Math.abs(best)
                                * (1 - (entry.learning().isPresent() ? NEAR_SHARE * NEAR_SHARE : NEAR_SHARE + 0.05)))
                .toList();
        if (near.stream().noneMatch(entry -> entry.learning().isPresent())) {
            return List.of(whole);
        }
        DoubleSummaryStatistics range = DoubleStream.concat(
                        DoubleStream.of(limit),
                        near.stream().mapToDouble(entry -> Labels.outage(entry.score(), problem)))
                .summaryStatistics();
        double padding = 0.15 * (range.getMax() - range.getMin()) + 0.005 * limit;
        List<Series.Point> stretch = mixtures(findings.frontier(), 200).stream()
                .filter(point -> point.x() >= range.getMin() - padding && point.x() <= range.getMax() + padding)
                .toList();
        return List.of(
                whole,
                chart(
                                findings,
                                Axis.linear(title),
                                IntStream.range(0, stretch.size())
                                        .filter(at -> at % (1 + stretch.size() / 60) == 0)
                                        .mapToObj(stretch::get)
                                        .toList(),
                                near)
                        .figure(
                                "frontier-zoom",
                                "The same, near the limit",
                                "A learner's gap to the frontier is what its choices lose, and its gap to the limit is the margin that confirmation needs."));
    }

    /** The baselines all spend their whole limit, so their markers would pile up on its line. The ranking has them all. */
    private static List<Entry> shown(Findings findings) {
        Predicate<Entry> always = entry ->
                entry.learning().isPresent() || !Method.isBuiltIn(entry.method()) || PLANS.contains(entry.method());
        Optional<String> best = findings.finished().stream()
                .filter(entry -> !always.test(entry)
                        && Baselines.isRule(entry.method())
                        && entry.score().keepsLimits(findings.problem()))
                .max(Comparator.comparingDouble(entry -> entry.score().objective()))
                .map(Entry::method);
        return findings.finished().stream()
                .filter(always.or(entry -> best.equals(Optional.of(entry.method()))))
                .toList();
    }

    private static Chart chart(Findings findings, Axis outage, List<Series.Point> frontier, List<Entry> entries) {
        Problem problem = findings.problem();
        Chart chart = new Chart(outage, Axis.linear(Labels.objective(findings.goal())))
                .markX("limit", Labels.limit(problem))
                .markY(
                        findings.yardstick().estimated() ? "estimated bound" : "upper bound",
                        findings.yardstick().bound())
                .add("frontier", Series.Style.LINE, Labels.appearance(Method.OPTIMAL), frontier);
        Findings.byMethod(entries)
                .forEach((method, runs) -> chart.add(
                        runs.get(0).label(),
                        Series.Style.MARKERS,
                        Labels.appearance(method),
                        runs.stream()
                                .map(entry -> new Series.Point(
                                        Labels.outage(entry.score(), problem),
                                        entry.score().objective()))
                                .toList()));
        return chart;
    }

    /** Interpolates between corners, because mixtures lie on straight lines that a logarithmic axis bends. */
    static List<Series.Point> mixtures(List<Series.Point> corners, int steps) {
        List<Series.Point> points = new ArrayList<>(corners.subList(0, Math.min(1, corners.size())));
        for (int corner = 1; corner < corners.size(); corner++) {
            Series.Point from = corners.get(corner - 1);
            Series.Point to = corners.get(corner);
            for (int step = 1; step <= steps; step++) {
                points.add(new Series.Point(
                        from.x() + (to.x() - from.x()) * step / steps, from.y() + (to.y() - from.y()) * step / steps));
            }
        }
        return points;
    }
}
