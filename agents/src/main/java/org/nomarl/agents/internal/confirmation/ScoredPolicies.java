package org.nomarl.agents.internal.confirmation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.models.internal.LastAttempt;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/**
 * Policies to mix, each with an estimated score.
 *
 * @param redrawn for each policy, scores that the evidence makes about as likely; none where that is unknown
 */
public record ScoredPolicies(List<Mixture> policies, List<Score> scores, List<List<Score>> redrawn) {
    private static final int POOLED_ROUNDS = 7;
    private static final int SAFEST_ROUNDS = 2;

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

    /** Those that drop nothing on purpose, each with a last attempt at the payloads that it finds hopeless. */
    public ScoredPolicies withoutDropping() {
        List<Integer> admitted = Dropping.admitted(
                problem(), IntStream.range(0, scores.size()).boxed().toList(), scores::get);
        return new ScoredPolicies(
                admitted.stream().map(at -> LastAttempt.addTo(policies.get(at))).toList(),
                admitted.stream().map(scores::get).toList(),
                admitted.stream().map(redrawn::get).toList());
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

    /**
     * Even mixtures of neighbouring rounds' policies. With many limits, a choice among single rounds would pick their noise. The
     * last rounds, which learned at the highest multipliers, also make a small pool of their own, as the one to fall back on.
     */
    public ScoredPolicies pooled() {
        List<double[]> pools = new ArrayList<>();
        for (int end = policies.size(); end > 0; end -= POOLED_ROUNDS) {
            pools.add(pool(end, POOLED_ROUNDS));
        }
        if (policies.size() > SAFEST_ROUNDS) {
            pools.add(pool(policies.size(), SAFEST_ROUNDS));
        }
        return new ScoredPolicies(
                pools.stream().map(this::mixture).toList(),
                pools.stream().map(this::score).toList());
    }

    private double[] pool(int end, int rounds) {
        double[] weights = new double[policies.size()];
        Arrays.fill(weights, Math.max(0, end - rounds), end, 1.0 / Math.min(end, rounds));
        return weights;
    }
}
