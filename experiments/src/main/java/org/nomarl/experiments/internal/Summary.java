package org.nomarl.experiments.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.models.Score;
import org.nomarl.models.internal.ScoreFigures;

/**
 * A method's runs taken together. Any throughput can be bought by breaking a limit, so a run that does counts as 0.
 *
 * @param limitUse each run's largest use of a limit, such as an outage over its limit
 * @param outage each run's largest outage
 * @param starving the runs in which a throughput user got almost nothing
 * @param onlyOutages whether all limits were outage limits
 */
public record Summary(
        int runs,
        int kept,
        boolean exact,
        Spread throughput,
        Spread share,
        Spread shareOfBound,
        Spread limitUse,
        Spread outage,
        Spread fairness,
        Spread energyJoules,
        int starving,
        boolean onlyOutages) {
    /** A user who needs some throughput and gets none uses its limit without end. */
    private static final int HIGHEST_USE = 1000;

    public static final String RULE = "A run or placement whose limits are not kept counts as 0 packets.";
    public static final String METHOD =
            "Figures are means over seeds and placements, with 95% bootstrap intervals. " + RULE;

    /** What a score says beside its throughput and outages; NaN for what does not matter in its scenario. */
    public record Usage(double fairness, double energyJoules, boolean starves, boolean onlyOutages)
            implements Serializable {
        public static final Usage NONE = new Usage(Double.NaN, Double.NaN, false, true);

        public static Usage of(Problem problem, Score score) {
            return new Usage(
                    ScoreFigures.fairnessMatters(problem) ? score.fairness() : Double.NaN,
                    ScoreFigures.energyMatters(problem) ? score.energyJoules() : Double.NaN,
                    !ScoreFigures.starved(problem, score).isEmpty(),
                    problem.limits().stream().allMatch(limit -> limit.kind() == Limit.Kind.OUTAGE));
        }
    }

    /** One run; the optimum and its bound are NaN where there is none. */
    public record Run(
            boolean exact,
            boolean kept,
            double throughput,
            double optimum,
            double bound,
            double limitUse,
            double outage,
            Usage usage) {
        /** NaN for a run that breaks a limit. */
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
                spread(runs, run -> run.kept() ? run.throughput() : 0),
                spread(runs, run -> run.kept() || Double.isNaN(run.optimum()) ? run.share() : 0),
                spread(runs, run -> run.kept() || Double.isNaN(run.bound()) ? run.shareOfBound() : 0),
                spread(runs, run -> Math.min(HIGHEST_USE, run.limitUse())),
                spread(runs, Run::outage),
                spread(runs, run -> run.usage().fairness()),
                spread(runs, run -> run.usage().energyJoules()),
                (int) runs.stream().filter(run -> run.usage().starves()).count(),
                runs.stream().allMatch(run -> run.usage().onlyOutages()));
    }

    /** A sentence to go before others; empty once all runs have ended. */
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

    /** A row for each summary, after the cells that are its key. Fairness and energy have columns where they matter. */
    public static Table table(List<String> keys, Map<List<String>, Summary> summaries) {
        Collection<Summary> all = summaries.values();
        List<Column> columns = new ArrayList<>(List.of(
                new Column(
                        "limit kept",
                        one -> one.runs == 0
                                ? "failed"
                                : one.runs == 1 ? (one.kept == 1 ? "yes" : "no") : one.kept + " of " + one.runs),
                new Column(
                        "throughput (packets)",
                        one -> (one.exact || one.kept == 0 ? "" : "~")
                                + one.throughput.text(value -> Numbers.fixed(value, 3))),
                new Column(
                        all.stream().allMatch(Summary::onlyOutages) ? "outage ÷ limit" : "worst use of a limit",
                        one -> one.limitUse.text(
                                value -> value < HIGHEST_USE ? Numbers.fixed(value, 2) : HIGHEST_USE + " or more"))));
        if (any(all, Summary::shareOfBound)) {
            columns.add(2, new Column("of bound", one -> one.shareOfBound.text(Numbers::percent)));
        }
        if (any(all, Summary::share) || !any(all, Summary::shareOfBound)) {
            columns.add(2, new Column("of optimum", one -> one.share.text(Numbers::percent)));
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
