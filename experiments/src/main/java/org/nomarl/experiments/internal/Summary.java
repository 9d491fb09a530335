package org.nomarl.experiments.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.models.internal.LimitVerdict;
import org.nomarl.models.internal.ScoreFigures;

/**
 * Statistics over a method's runs.
 *
 * @param kept the number of runs whose score is within every limit
 * @param verdicts how many runs got each verdict on their worst limit
 * @param measured the throughput in packets per episode, whatever the verdict
 * @param throughput the throughput for charts, which show no verdict. Breaking a limit can buy any throughput, so such
 *     a run counts as 0, here and in {@code share} and {@code shareOfBound}.
 * @param keptShare the share of the optimum, over the runs within every limit; likewise {@code keptShareOfBound}
 * @param limitUse each run's largest use of a limit, such as an outage divided by its limit
 * @param outage each run's largest outage
 * @param starving the number of runs in which a throughput user got almost nothing
 * @param onlyOutages whether all limits were outage limits
 */
public record Summary(
        int runs,
        int kept,
        boolean exact,
        Map<LimitVerdict, Long> verdicts,
        Spread measured,
        Spread throughput,
        Spread share,
        Spread shareOfBound,
        Spread keptShare,
        Spread keptShareOfBound,
        Spread limitUse,
        Spread outage,
        Spread fairness,
        Spread energyJoules,
        int starving,
        boolean onlyOutages) {
    /** Caps the use of a limit, which is infinite for a user who has a minimum throughput and gets nothing. */
    private static final int HIGHEST_USE = 1000;

    public static final String RULE = "A run or placement whose limits are not kept counts as 0 packets.";
    private static final String MEANS = "Figures are means over seeds and placements, with 95% bootstrap intervals. ";
    public static final String METHOD = MEANS
            + "Throughput is as measured, whatever the verdict, and a share is of the runs that are within their limits.";
    public static final String CHART_METHOD = MEANS + RULE;

    /** A score's figures besides throughput and outages. A figure that does not matter in the scenario is NaN. */
    public record Usage(double fairness, double energyJoules, boolean starves, boolean drops, boolean onlyOutages)
            implements Serializable {
        public static final Usage NONE = new Usage(Double.NaN, Double.NaN, false, false, true);

        public static Usage of(Problem problem, Score score) {
            return new Usage(
                    ScoreFigures.fairnessMatters(problem) ? score.fairness() : Double.NaN,
                    ScoreFigures.energyMatters(problem) ? score.energyJoules() : Double.NaN,
                    !ScoreFigures.starved(problem, score).isEmpty(),
                    !Dropping.materiallyDropped(problem, score).isEmpty(),
                    problem.limits().stream().allMatch(limit -> limit.profile().rare()));
        }
    }

    /** One run; the optimum and its bound are NaN where there is none. */
    public record Run(
            boolean exact,
            boolean kept,
            LimitVerdict verdict,
            double throughput,
            double optimum,
            double bound,
            double limitUse,
            double outage,
            Usage usage) {
        /** The share of the optimum, or NaN for a run that breaks a limit. */
        public double share() {
            return Yardstick.share(throughput, kept, optimum);
        }

        public double shareOfBound() {
            return Yardstick.share(throughput, kept, bound);
        }
    }

    private record Column(String header, Function<Summary, String> cell) {}

    public static Summary of(List<Run> runs) {
        return new Summary(
                runs.size(),
                (int) runs.stream().filter(Run::kept).count(),
                runs.stream().allMatch(Run::exact),
                runs.stream().collect(Collectors.groupingBy(Run::verdict, TreeMap::new, Collectors.counting())),
                spread(runs, Run::throughput),
                spread(runs, run -> run.kept() ? run.throughput() : 0),
                spread(runs, run -> run.kept() || !(run.optimum() > 0) ? run.share() : 0),
                spread(runs, run -> run.kept() || !(run.bound() > 0) ? run.shareOfBound() : 0),
                spread(runs, Run::share),
                spread(runs, Run::shareOfBound),
                spread(runs, run -> Math.min(HIGHEST_USE, run.limitUse())),
                spread(runs, Run::outage),
                spread(runs, run -> run.usage().fairness()),
                spread(runs, run -> run.usage().energyJoules()),
                (int) runs.stream().filter(run -> run.usage().starves()).count(),
                runs.stream().allMatch(run -> run.usage().onlyOutages()));
    }

    /** A sentence saying how many runs have ended, to begin a paragraph. Empty once all have. */
    public static String unfinished(int ended, int planned) {
        return ended < planned ? "Unfinished: " + ended + " of " + planned + " runs have ended. " : "";
    }

    private static Spread spread(List<Run> runs, ToDoubleFunction<Run> figure) {
        return Spread.of(
                runs.stream().mapToDouble(figure).filter(Double::isFinite).toArray());
    }

    /** The percentage of the runs that kept their limits. */
    public Spread feasible() {
        return Spread.of(runs == 0 ? new double[0] : new double[] {100.0 * kept / runs});
    }

    public static boolean any(Collection<Summary> all, Function<Summary, Spread> figure) {
        return all.stream()
                .anyMatch(summary -> !Double.isNaN(figure.apply(summary).centre()));
    }

    /** The verdicts as text, such as "kept" or "4 kept, 1 undecided". */
    private String verdictText() {
        return runs == 0
                ? "failed"
                : verdicts.entrySet().stream()
                        .map(count -> (runs == 1 ? "" : count.getValue() + " ") + count.getKey())
                        .collect(Collectors.joining(", "));
    }

    /** A row for each summary, starting with its key's cells. Fairness and energy get columns where they matter. */
    public static Table table(List<String> keys, Map<List<String>, Summary> summaries, boolean boundIsEstimate) {
        Collection<Summary> all = summaries.values();
        List<Column> columns = new ArrayList<>(List.of(
                new Column("limits", Summary::verdictText),
                new Column(
                        "throughput (packets)",
                        one -> (one.exact ? "" : "~") + one.measured.text(value -> Numbers.fixed(value, 3))),
                new Column(
                        all.stream().allMatch(Summary::onlyOutages) ? "outage ÷ limit" : "worst use of a limit",
                        one -> one.limitUse.text(value -> value < HIGHEST_USE
                                ? (value > 0 && value < 0.01 ? Numbers.brief(value) : Numbers.fixed(value, 2))
                                : HIGHEST_USE + " or more"))));
        if (any(all, Summary::shareOfBound)) {
            columns.add(
                    2,
                    new Column(
                            boundIsEstimate ? "of estimated bound" : "of bound",
                            one -> one.keptShareOfBound.text(Numbers::percent)));
        }
        if (any(all, Summary::share) || !any(all, Summary::shareOfBound)) {
            columns.add(2, new Column("of optimum", one -> one.keptShare.text(Numbers::percent)));
        }
        if (any(all, Summary::fairness)) {
            columns.add(new Column(
                    "fairness",
                    one -> one.fairness.text(value -> Numbers.fixed(value, 2))
                            + (one.starving > 0 ? ", a user gets almost nothing" : "")));
        }
        if (any(all, Summary::energyJoules)) {
            columns.add(new Column("energy (J)", one -> one.energyJoules.text(Numbers::brief)));
        }
        Table table = new Table(
                Stream.concat(keys.stream(), columns.stream().map(Column::header))
                        .toList(),
                new ArrayList<>());
        summaries.forEach((key, one) -> table.rows()
                .add(Stream.concat(
                                key.stream(),
                                columns.stream().map(column -> column.cell().apply(one)))
                        .toList()));
        return table;
    }
}
