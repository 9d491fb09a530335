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
 */
public record Solution(
        boolean feasible, Mixture policy, Score score, double[] multipliers, double dualityGap, double[] lowestOutage) {
    /** Whether each limit can be met alone, though not all together. */
    public boolean limitsConflict() {
        return !feasible && new Score(0, lowestOutage).keepsLimits(policy.problem());
    }
}
