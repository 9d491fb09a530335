package org.nomarl.experiments;

import java.util.Arrays;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;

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
                        Arrays.stream(score.outage())
                                .mapToObj(outage -> new double[] {outage, outage})
                                .toList()));
    }

    public Score score() {
        return estimate.score();
    }
}
