package org.nomarl.agents.internal.confirmation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Problem;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/** The policy that a run settles on, and what is known about its limits. See {@link TrainingResult}. */
public record Verdict(
        boolean confirmed,
        Mixture policy,
        Score estimate,
        double[] outageBounds,
        OptionalLong stepsNeeded,
        String advice) {

    public static Verdict confirmed(Mixture policy, Score estimate, double[] outageBounds) {
        // A mixture that sits on a limit can pass it in the last digit.
        double[] limits = policy.problem().maxOutages();
        double[] bounds = IntStream.range(0, limits.length)
                .mapToDouble(limit -> Math.min(limits[limit], outageBounds[limit]))
                .toArray();
        return new Verdict(true, policy, estimate, bounds, OptionalLong.empty(), "");
    }

    /** Rounds up to two significant digits, as the figure is no more exact than that. */
    public static long roughly(double steps) {
        return (long) new BigDecimal(steps)
                .round(new MathContext(2, java.math.RoundingMode.UP))
                .doubleValue();
    }

    /** Such as "user 3". */
    public static String userOf(Problem problem, int limit) {
        return "user " + (problem.userOfLimit(limit) + 1);
    }
}
