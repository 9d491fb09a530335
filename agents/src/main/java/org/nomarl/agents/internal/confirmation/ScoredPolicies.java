package org.nomarl.agents.internal.confirmation;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.nomarl.env.Problem;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/**
 * Policies to mix, each with an estimated score.
 *
 * @param redrawn for each policy, scores that the evidence makes about as likely; none where that is unknown
 */
public record ScoredPolicies(List<Mixture> policies, List<Score> scores, List<List<Score>> redrawn) {
    public ScoredPolicies(List<Mixture> policies, List<Score> scores) {
        this(policies, scores, Collections.nCopies(policies.size(), List.of()));
    }

    public Problem problem() {
        return policies.get(0).problem();
    }

    public Mixture mixture(double[] weights) {
        return Mixture.blend(policies, weights);
    }

    public Score score(double[] weights) {
        return Score.mix(scores, weights);
    }

    public ScoredPolicies adjusted(UnaryOperator<Score> adjustment) {
        return new ScoredPolicies(policies, scores.stream().map(adjustment).toList());
    }

    /** The weights with the most throughput within these outages or, failing that, closest to them. */
    public double[] best(double[] outages) {
        return MixtureProgram.solve(scores, outages).weights();
    }

    /** The weights that use the least of the tightest limit. */
    public double[] safest() {
        double least = scores.stream()
                .mapToDouble(score -> score.worstLimitUse(problem()))
                .min()
                .orElseThrow();
        // Limits that nothing can meet make the programme minimise the excess over them.
        double shrinkage = Math.min(1, least) / 100;
        return best(Arrays.stream(problem().limitBounds())
                .map(limit -> limit * shrinkage)
                .toArray());
    }
}
