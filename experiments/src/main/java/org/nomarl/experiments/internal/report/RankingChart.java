package org.nomarl.experiments.internal.report;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.internal.Numbers;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Ranking;
import org.nomarl.experiments.internal.comparison.Entry;
import org.nomarl.experiments.internal.comparison.Findings;

/** Ranks the methods of a comparison by their objective. */
final class RankingChart {
    private RankingChart() {}

    static Optional<Figure> of(Findings findings) {
        List<Ranking.Row> rows = Findings.byMethod(findings.finished()).values().stream()
                .sorted(Comparator.comparing((List<Entry> runs) -> !keepLimits(findings, runs))
                        .thenComparingDouble(runs -> -StatUtils.mean(objectives(runs))))
                .map(runs -> new Ranking.Row(
                        runs.get(0).label(),
                        Labels.appearance(runs.get(0).method()),
                        objectives(runs),
                        keepLimits(findings, runs) ? summary(findings, runs) : "not kept"))
                .toList();
        String yardstick = findings.yardstick().name();
        return Optional.of(rows)
                .filter(all -> all.size() > 1)
                .map(
                        all -> new Ranking(
                                        Axis.linear(Labels.objective(findings.goal())),
                                        findings.goal()
                                                        .hasShares(findings.yardstick()
                                                                .objective())
                                                ? yardstick + " = 100%"
                                                : yardstick,
                                        findings.yardstick().measures()
                                                ? findings.yardstick().objective()
                                                : Double.NaN,
                                        all)
                                .figure(
                                        "ranking",
                                        "The methods, from best to worst",
                                        "There is one marker per seed. The right column has the mean, as a share of the "
                                                + yardstick
                                                + " where shares have a meaning. A method comes last, as \"not kept\", if any of its runs does not keep every limit."));
    }

    private static boolean keepLimits(Findings findings, List<Entry> runs) {
        return runs.stream().allMatch(run -> run.score().keepsLimits(findings.problem()));
    }

    private static double[] objectives(List<Entry> runs) {
        return runs.stream().mapToDouble(run -> run.score().objective()).toArray();
    }

    private static String summary(Findings findings, List<Entry> runs) {
        double share = runs.stream()
                .mapToDouble(run -> findings.share(run, findings.yardstick().objective()))
                .average()
                .orElseThrow();
        return Double.isFinite(share) ? Numbers.percent(share) : Numbers.brief(StatUtils.mean(objectives(runs)));
    }
}
