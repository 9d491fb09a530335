package org.nomarl.solver;

import java.util.stream.IntStream;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/**
 * A solver's answer.
 *
 * @param feasible whether the policy keeps every limit; if not, it is the safest policy found
 * @param multipliers {@code [limit]}, λ in packets per unit of cost; zeros if the problem is infeasible
 * @param dualityGap how far the optimum can lie above this policy's throughput; NaN when not feasible
 * @param lowestOutage when not feasible, each reliable user's least outage if it is served alone; otherwise empty
 * @param throughputError how far the throughput may be off, if it was computed on a grid or from samples; otherwise 0
 * @param integration how an uplink's model was computed
 * @param costErrors {@code [limit]}, how far a numerical answer's true costs may be from its score; otherwise empty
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

    Solution withErrors(double error, Integration ofModel) {
        return new Solution(feasible, policy, score, multipliers, dualityGap, lowestOutage, error, ofModel, costErrors);
    }

    /** Whether each user's outage limit can be met when it is served alone, though not all limits together. */
    public boolean limitsConflict() {
        return !feasible
                && IntStream.range(0, lowestOutage.length)
                        .allMatch(user -> lowestOutage[user] <= policy.problem().maxOutages()[user] * (1 + 1e-9));
    }
}
