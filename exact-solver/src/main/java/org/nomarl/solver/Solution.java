package org.nomarl.solver;

import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/**
 * A solver's answer.
 *
 * @param feasible whether the policy keeps every limit; when it does not, it is the safest there is
 * @param multipliers one per reliable user; zeros when not feasible
 * @param dualityGap how far the optimum can lie above this policy's throughput; NaN when not feasible
 * @param lowestOutage when not feasible, each user's least outage if it is served alone; otherwise empty
 * @param throughputError how far the throughput may be off, where it was computed on a grid; otherwise 0
 */
public record Solution(
        boolean feasible,
        Mixture policy,
        Score score,
        double[] multipliers,
        double dualityGap,
        double[] lowestOutage,
        double throughputError) {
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

    Solution withError(double error) {
        return new Solution(feasible, policy, score, multipliers, dualityGap, lowestOutage, error);
    }

    /** Whether each limit can be met alone, though not all together. */
    public boolean limitsConflict() {
        return !feasible && new Score(0, lowestOutage).keepsLimits(policy.problem());
    }
}
