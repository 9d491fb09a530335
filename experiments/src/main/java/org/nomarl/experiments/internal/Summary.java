package org.nomarl.experiments.internal;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.nomarl.env.internal.Numbers;

/**
 * A method's runs taken together. Only runs that kept their limits count towards throughput and share, since any
 * throughput can be bought by breaking a limit.
 *
 * @param limitUse each run's largest ratio of an outage to its limit
 */
public record Summary(int runs, int kept, Spread throughput, Spread share, Spread limitUse) {
    public static final List<String> HEADER =
            List.of("limit kept", "throughput (packets)", "of optimum", "outage ÷ limit");
    public static final String METHOD =
            "Over several runs, figures are interquartile means with 95% bootstrap intervals. Throughput and share count only the runs that kept their limits.";

    /** One run; its share is NaN where there is none. */
    public record Run(boolean kept, double throughput, double share, double limitUse) {}

    public static Summary of(List<Run> runs) {
        List<Run> kept = runs.stream().filter(Run::kept).toList();
        return new Summary(
                runs.size(),
                kept.size(),
                spread(kept, Run::throughput),
                spread(kept, Run::share),
                spread(runs, Run::limitUse));
    }

    private static Spread spread(List<Run> runs, ToDoubleFunction<Run> figure) {
        return Spread.of(
                runs.stream().mapToDouble(figure).filter(Double::isFinite).toArray());
    }

    public List<String> cells() {
        String keptText = runs == 1 ? (kept == 1 ? "yes" : "no") : kept + " of " + runs;
        return List.of(
                runs == 0 ? "failed" : keptText,
                throughput.text(value -> Numbers.fixed(value, 3)),
                share.text(Numbers::percent),
                limitUse.text(value -> Numbers.fixed(value, 2)));
    }
}
