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
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.Limit;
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
 * @param measured the objective, whatever the verdict
 * @param objective the objective for charts, which show no verdict. Breaking a limit can buy any objective, so such a
 *     run counts as the lowest possible, and as 0 in {@code share} and {@code shareOfBound}.
 * @param keptShare the share of the optimum, over the runs within every limit; likewise {@code keptShareOfBound}
 * @param keptGap the gap to the optimum, or else the bound, over the same runs; NaN where there is a share instead
 * @param limitUse each run's largest use of a limit, such as an outage divided by its limit
 * @param outage each run's largest outage
 * @param starving the number of runs in which a throughput user got almost nothing
 * @param onlyOutages whether all limits were outage limits
 */
public record Summary(
        Goal goal,
        int runs,
        int kept,
        boolean exact,
        Map<LimitVerdict, Long> verdicts,
        Spread measured,
        Spread objective,
        Spread share,
        Spread shareOfBound,
        Spread keptShare,
        Spread keptShareOfBound,
        Spread keptGap,
        Spread limitUse,
        Spread outage,
        Spread delivered,
        Spread meanAge,
        Spread fairness,
        Spread energyJoules,
        int starving,
        boolean onlyOutages) {
    /** Caps the use of a limit, which is infinite for a user who has a minimum throughput and gets nothing. */
    private static final int HIGHEST_USE = 1000;

    private static final String MEANS = "Figures are means over seeds and placements, with 95% bootstrap intervals. ";

    /**
     * A score's figures besides its objective and outages. A figure that does not matter in the scenario is NaN.
     *
     * @param limited false if every user has only a weight
     * @param delivered the share of all messages that are complete in time
     * @param meanAge the mean over the status users
     */
    public record Usage(
            double fairness,
            double energyJoules,
            boolean starves,
            boolean drops,
            boolean onlyOutages,
            boolean limited,
            double delivered,
            double meanAge)
            implements Serializable {
        public static final Usage NONE =
                new Usage(Double.NaN, Double.NaN, false, false, true, true, Double.NaN, Double.NaN);

        public static Usage of(Problem problem, Score score) {
            return new Usage(
                    ScoreFigures.fairnessMatters(problem) ? score.fairness() : Double.NaN,
                    ScoreFigures.energyMatters(problem) ? score.energyJoules() : Double.NaN,
                    !ScoreFigures.starved(problem, score).isEmpty(),
                    !Dropping.materiallyDropped(problem, score).isEmpty(),
                    Verdicts.stated(problem, Limit.Kind.OUTAGE).length == problem.statedLimits().length,
                    !Verdicts.isUnlimited(problem),
                    Verdicts.delivered(problem, score),
                    StatUtils.mean(score.meanAges()));
        }
    }

    /** One run; the optimum and its bound are NaN where there is none. */
    public record Run(
            Goal goal,
            boolean exact,
            boolean kept,
            LimitVerdict verdict,
            double objective,
            double optimum,
            double bound,
            double limitUse,
            double outage,
            Usage usage) {
        /** The share of the optimum, or NaN for a run that breaks a limit. */
        public double share() {
            return goal.share(objective, kept, optimum);
        }

        public double shareOfBound() {
            return goal.share(objective, kept, bound);
        }

        /** The gap to the optimum or else the bound, or NaN for a run that breaks a limit. */
        public double gap() {
            return Goal.gap(objective, kept, Double.isNaN(optimum) ? bound : optimum);
        }
    }

    private record Column(String header, Function<Summary, String> cell) {}

    public static Summary of(List<Run> runs) {
        return new Summary(
                Goal.common(runs.stream().map(Run::goal)),
                runs.size(),
                (int) runs.stream().filter(Run::kept).count(),
                runs.stream().allMatch(Run::exact),
                runs.stream().collect(Collectors.groupingBy(Run::verdict, TreeMap::new, Collectors.counting())),
                spread(runs, Run::objective),
                spread(runs, run -> run.kept() ? run.objective() : run.goal().lowest()),
                spread(runs, run -> run.kept() || !run.goal().hasShares(run.optimum()) ? run.share() : 0),
                spread(runs, run -> run.kept() || !run.goal().hasShares(run.bound()) ? run.shareOfBound() : 0),
                spread(runs, Run::share),
                spread(runs, Run::shareOfBound),
                spread(runs, run -> run.goal().isMixed() ? run.gap() : Double.NaN),
                spread(runs, run -> run.usage().limited() ? Math.min(HIGHEST_USE, run.limitUse()) : Double.NaN),
                spread(runs, Run::outage),
                spread(runs, run -> run.usage().delivered()),
                spread(runs, run -> run.usage().meanAge()),
                spread(runs, run -> run.usage().fairness()),
                spread(runs, run -> run.usage().energyJoules()),
                (int) runs.stream().filter(run -> run.usage().starves()).count(),
                runs.stream().allMatch(run -> run.usage().onlyOutages()));
    }

    /** How a table's figures are found. */
    public static String method(Goal goal) {
        return MEANS + (goal.weighted() ? "The objective" : "Throughput")
                + " is as measured, whatever the verdict, and a " + (goal.isMixed() ? "gap" : "share")
                + " is of the runs that are within their limits.";
    }

    /** How a chart's figures are found. */
    public static String chartMethod(Goal goal) {
        return MEANS + rule(goal.lowestText());
    }

    public static String rule(String lowest) {
        return "A run or placement whose limits are not kept counts as " + lowest + ".";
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

    /** A row for each summary, starting with its key's cells. A figure gets a column only where it matters. {@code yardstick} names what gaps are measured to. */
    public static Table table(
            List<String> keys, Map<List<String>, Summary> summaries, boolean boundIsEstimate, String yardstick) {
        Collection<Summary> all = summaries.values();
        Goal goal = Goal.common(all.stream().map(Summary::goal));
        boolean limited = !goal.weighted() || any(all, Summary::limitUse);
        List<Column> columns = new ArrayList<>();
        if (limited || all.stream().anyMatch(one -> one.runs == 0)) {
            columns.add(new Column("limits", Summary::verdictText));
        }
        columns.add(new Column(
                goal.weighted() ? goal.name() : "throughput (packets)",
                one -> (one.exact ? "" : "~") + one.measured.text(value -> Numbers.fixed(value, 3))));
        if (any(all, Summary::share) || !(any(all, Summary::shareOfBound) || goal.isMixed())) {
            columns.add(new Column("of optimum", one -> one.keptShare.text(Numbers::percent)));
        }
        if (any(all, Summary::shareOfBound)) {
            columns.add(new Column(
                    boundIsEstimate ? "of estimated bound" : "of bound",
                    one -> one.keptShareOfBound.text(Numbers::percent)));
        }
        if (any(all, Summary::keptGap)) {
            columns.add(new Column("gap to " + yardstick, one -> one.keptGap.text(Goal::gapText)));
        }
        if (limited) {
            columns.add(new Column(
                    all.stream().allMatch(Summary::onlyOutages) ? "outage ÷ limit" : "worst use of a limit",
                    one -> one.limitUse.text(value -> value < HIGHEST_USE
                            ? (value > 0 && value < 0.01 ? Numbers.brief(value) : Numbers.fixed(value, 2))
                            : HIGHEST_USE + " or more")));
        }
        if (any(all, Summary::delivered)) {
            columns.add(new Column("delivered", one -> one.delivered.text(Numbers::percent)));
        }
        if (any(all, Summary::meanAge)) {
            columns.add(new Column("mean age (slots)", one -> one.meanAge.text(value -> Numbers.fixed(value, 3))));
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
