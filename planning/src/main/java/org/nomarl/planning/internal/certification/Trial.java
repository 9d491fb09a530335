package org.nomarl.planning.internal.certification;

import java.util.Arrays;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/**
 * A policy that was fixed first and then played on fresh episodes.
 *
 * @param estimate its score. Each end of a cost's interval fails with the trial's risk; the objective's is at 95%.
 */
public record Trial(Mixture policy, Estimate estimate, long episodes) {
    /** The probability that each end of the objective's interval fails. */
    static final double OBJECTIVE_RISK = 0.025;

    /** A trial for which only the mean score and the upper confidence bounds on the costs are known. */
    public static Trial of(Mixture policy, Score mean, double[] upperCosts, long episodes) {
        return new Trial(
                policy,
                Estimate.of(
                        policy.problem(),
                        mean,
                        new double[] {mean.objective(), mean.objective()},
                        Arrays.stream(upperCosts)
                                .mapToObj(upper -> new double[] {0, upper})
                                .toList()),
                episodes);
    }

    public Score mean() {
        return estimate.score();
    }

    /** The mean objective, with the lower confidence bounds in place of the costs. */
    public Score lower() {
        return atEnd(0);
    }

    /** The mean objective, with the upper confidence bounds in place of the costs. */
    public Score upper() {
        return atEnd(1);
    }

    /** Half the width of the objective's interval. */
    public double objectiveMargin() {
        return estimate.objectiveInterval()[1] - mean().objective();
    }

    private Score atEnd(int end) {
        return new Score(
                mean().objective(),
                estimate.costIntervals().stream().mapToDouble(ends -> ends[end]).toArray());
    }
}
