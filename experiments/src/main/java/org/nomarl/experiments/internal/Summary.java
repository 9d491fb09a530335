package org.nomarl.experiments.internal;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.nomarl.env.internal.Numbers;

/**
 * A method's runs taken together. Any throughput can be bought by breaking a limit, so a run that does counts as 0.
 *
 * @param limitUse each run's largest ratio of an outage to its limit
 * @param outage each run's largest outage
 */
public record Summary(
        int runs, int kept, boolean exact, Spread throughput, Spread share, Spread limitUse, Spread outage) {
    public static final List<String> HEADER =
            List.of("limit kept", "throughput (packets)", "of optimum", "outage ÷ limit");
    public static final String RULE = "A run or placement whose limits are not kept counts as 0 packets.";
    public static final String METHOD =
            "Figures are means over seeds and placements, with 95% bootstrap intervals. " + RULE;

    /** One run; the optimum is NaN where there is none. */
    public record Run(boolean exact, boolean kept, double throughput, double optimum, double limitUse, double outage) {
        /** NaN for a run that breaks a limit. */
        public double share() {
            return Verdicts.shareOfOptimum(throughput, kept, optimum);
        }
    }

    public static Summary of(List<Run> runs) {
        return new Summary(
                runs.size(),
                (int) runs.stream().filter(Run::kept).count(),
                runs.stream().allMatch(Run::exact),
                spread(runs, run -> run.kept() ? run.throughput() : 0),
                spread(runs, run -> run.kept() || Double.isNaN(run.optimum()) ? run.share() : 0),
                spread(runs, Run::limitUse),
                spread(runs, Run::outage));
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

    public List<String> cells() {
        String keptText = runs == 1 ? (kept == 1 ? "yes" : "no") : kept + " of " + runs;
        return List.of(
                runs == 0 ? "failed" : keptText,
                (exact || kept == 0 ? "" : "~") + throughput.text(value -> Numbers.fixed(value, 3)),
                share.text(Numbers::percent),
                limitUse.text(value -> Numbers.fixed(value, 2)));
    }
}
