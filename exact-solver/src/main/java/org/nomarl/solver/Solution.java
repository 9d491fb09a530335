package org.nomarl.solver;

import java.util.stream.IntStream;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/**
 * A solver's answer.
 *
 * @param feasible whether the policy keeps every limit; when it does not, it is the safest there is
 * @param multipliers the price of each of the problem's limits, per unit of its cost; zeros when not feasible
 * @param dualityGap how far the optimum can lie above this policy's throughput; NaN when not feasible
 * @param lowestOutage when not feasible, each user's least outage if it is served alone; otherwise empty
 * @param throughputError how far the throughput may be off, where it was computed on a grid or from samples; otherwise 0
 * @param integration how the law of an uplink was worked out
 * @param costErrors for a numerical answer, how far each limit's cost on the true channel may be from the score's; otherwise empty
 */
public record Solution(
        boolean feasible,
        Mixture policy,
        Score score,
        double[] multipliers,
        double dualityGap,
        double[] lowestOutage,
        double throughputError,
        Integration integration,
        double[] costErrors) {
    /** An answer for a downlink. */
    public Solution(
            boolean feasible,
            Mixture policy,
            Score score,
            double[] multipliers,
            double dualityGap,
            double[] lowestOutage,
            double throughputError) {
        this(
                feasible,
                policy,
                score,
                multipliers,
                dualityGap,
                lowestOutage,
                throughputError,
                Integration.NONE,
                new double[0]);
    }

    /** An answer without a grid. */
    public Solution(
            boolean feasible,
            Mixture policy,
            Score score,
            double[] multipliers,
            double dualityGap,
            double[] lowestOutage) {
        this(feasible, policy, score, multipliers, dualityGap, lowestOutage, 0);
    }

    Solution withErrors(double error, Integration ofLaw) {
        return new Solution(feasible, policy, score, multipliers, dualityGap, lowestOutage, error, ofLaw, costErrors);
    }

    /** Whether each user's outage limit can be met on average when it is served alone, though not all limits together. */
    public boolean limitsConflict() {
        return !feasible
                && IntStream.range(0, lowestOutage.length)
                        .allMatch(user -> lowestOutage[user] <= policy.problem().maxOutages()[user] * (1 + 1e-9));
    }
}
