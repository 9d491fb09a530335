package org.nomarl.agents.internal.confirmation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.certification.Trial;

/** The policy that a run returns, and what is known about its limits. */
public record Verdict(
        boolean confirmed,
        Mixture policy,
        Score estimate,
        double[] costBounds,
        OptionalLong stepsNeeded,
        String advice) {

    public static Verdict confirmed(Trial mixture) {
        return new Verdict(
                true, mixture.policy(), mixture.mean(), mixture.upper().costs(), OptionalLong.empty(), "");
    }

    /** Rounds up to two significant digits, as the figure is no more exact than that. */
    public static long roughly(double steps) {
        return (long)
                new BigDecimal(steps).round(new MathContext(2, RoundingMode.UP)).doubleValue();
    }

    /** Returns the trivial upper bound, 1, for every limit. */
    public static double[] unbounded(Problem problem) {
        return DoubleStream.generate(() -> 1).limit(problem.limits().size()).toArray();
    }

    /** Returns the index of the limit whose cost is highest relative to its bound. */
    public static int worstLimit(Problem problem, double[] costs) {
        double[] bounds = problem.limitBounds();
        return IntStream.range(0, bounds.length)
                .boxed()
                .max(Comparator.comparingDouble(
                        limit -> bounds[limit] == 0 ? Double.MAX_VALUE : costs[limit] / bounds[limit]))
                .orElseThrow();
    }
}
