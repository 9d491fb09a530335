package org.nomarl.experiments;

import java.util.Arrays;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.solver.Solution;

/**
 * A policy's true performance.
 *
 * @param exact whether the score is exact; its intervals then have no width
 * @param estimate the score, with 95% intervals when it is simulated
 */
public record Evaluation(boolean exact, Estimate estimate) {

    public static Evaluation exactly(Score score) {
        return new Evaluation(
                true,
                new Estimate(
                        score,
                        new double[] {score.throughput(), score.throughput()},
                        Arrays.stream(score.costs())
                                .mapToObj(outage -> new double[] {outage, outage})
                                .toList()));
    }

    /** A solver's own score, which on a grid is not exact. */
    public static Evaluation of(Solution solution) {
        Estimate estimate = exactly(solution.score()).estimate();
        double throughput = solution.score().throughput();
        double error = solution.throughputError();
        return new Evaluation(
                error == 0,
                new Estimate(
                        solution.score(),
                        new double[] {throughput - error, throughput + error},
                        estimate.outageIntervals()));
    }

    public Score score() {
        return estimate.score();
    }
}
