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
 * @param redrawn {@code [policy][draw]}: scores under models drawn from the posterior; no draws if it is unknown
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

    /** Keeps the policies that drop no payload on purpose, and adds a {@link LastAttempt} to each. */
    public ScoredPolicies withoutDropping() {
        List<Integer> admitted = Dropping.admitted(
                problem(), IntStream.range(0, scores.size()).boxed().toList(), scores::get);
        return new ScoredPolicies(
                admitted.stream().map(at -> LastAttempt.addTo(policies.get(at))).toList(),
                admitted.stream().map(scores::get).toList(),
                admitted.stream().map(redrawn::get).toList());
    }

    /** Returns the mixture weights with the best objective within these costs or, if infeasible, closest to them. */
    public double[] best(double[] outages) {
        return MixtureProgram.solve(scores, outages).weights();
    }

    /** Returns the weights of the safest mixture, whose costs are smallest relative to the limits. */
    public double[] safest() {
        double least = scores.stream()
                .mapToDouble(score -> score.worstLimitUse(problem()))
                .min()
                .orElseThrow();
        // With limits too tight to meet, the linear programme minimises the excess over them.
        double shrinkage = Math.min(1, least) / 100;
        return best(Arrays.stream(problem().limitBounds())
                .map(limit -> limit * shrinkage)
                .toArray());
    }

    /**
     * Returns the weights of the mixture that is easiest to confirm. Each cost's distance from its limit is counted in
     * that limit's margin, from its bound down to its aim. A floor on throughput needs 1% where an outage needs 30%.
     */
    double[] surest(double[] aims) {
        double[] bounds = problem().limitBounds();
        double[] margins = IntStream.range(0, aims.length)
                .mapToDouble(at -> bounds[at] > aims[at] ? bounds[at] - aims[at] : Math.max(bounds[at], 1e-12))
                .toArray();
        // The programme needs costs above 0, so all are shifted alike.
        double shift = IntStream.range(0, aims.length)
                .mapToDouble(at -> bounds[at] / margins[at])
                .max()
                .orElse(0);
        double[] ones = Arrays.stream(aims).map(unused -> 1).toArray();
        return MixtureProgram.leastUse(ones)
                .over(scores.stream()
                        .map(score -> new Score(
                                score.objective(),
                                IntStream.range(0, aims.length)
                                        .mapToDouble(at -> shift + (score.costs()[at] - bounds[at]) / margins[at])
                                        .toArray()))
                        .toList())
                .weights();
    }

    /**
     * Pools consecutive rounds' policies into uniform mixtures, because with many limits a choice among single rounds
     * would select noise. The last rounds, learned at the highest multipliers, also form a small, safe fallback pool.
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
