package org.nomarl.agents.internal.confirmation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Tally;

/** Gamma-Poisson updates of candidates' outage estimates. Candidates with equal estimates pool their observations. */
final class OutagePosterior {
    /** The prior's shape, in pseudo-outages, for an estimate whose variance is unknown. */
    private static final double USUAL_SHAPE = 2;

    private static final double LEAST_SHAPE = 0.5;
    /** Caps the prior's shape, because even a precise estimate is biased when fading has memory. */
    private static final double MOST_SHAPE = 20;

    /** A gamma posterior for one outage probability. Its shape is the prior's shape plus the outages observed. */
    private record Belief(double mean, double shape, boolean spreadKnown) {}

    private final Map<List<Double>, Tally> seen = new LinkedHashMap<>();
    private final ScoredPolicies candidates;
    private final int limits;
    /** The shape of each gamma prior, as {@code [candidate][limit]}. */
    private final double[][] priorShape;

    OutagePosterior(ScoredPolicies candidates) {
        this.candidates = candidates;
        limits = candidates.problem().limits().size();
        priorShape = candidates.redrawn().stream()
                .map(draws -> IntStream.range(0, limits)
                        .mapToDouble(limit -> priorShape(draws, limit))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double priorShape(List<Score> draws, int limit) {
        double[] outages =
                draws.stream().mapToDouble(score -> score.costs()[limit]).toArray();
        double shape = Math.pow(StatUtils.mean(outages), 2) / StatUtils.variance(outages);
        return Double.isNaN(shape) ? USUAL_SHAPE : Math.min(MOST_SHAPE, Math.max(LEAST_SHAPE, shape));
    }

    private List<Double> key(int candidate) {
        return Arrays.stream(candidates.scores().get(candidate).costs())
                .map(outage -> (float) outage)
                .boxed()
                .toList();
    }

    void add(int candidate, Tally tally) {
        seen.computeIfAbsent(key(candidate), unused -> new Tally(candidates.problem()))
                .add(tally);
    }

    /** Returns the candidates with each cost at its posterior mean plus {@code errors} standard errors. */
    ScoredPolicies corrected(double errors) {
        return scoredBy(belief -> belief.mean() * (1 + errors / Math.sqrt(belief.shape())));
    }

    /** Returns optimistic costs: {@code errors} standard errors lower on a log scale, where the variance is known. */
    ScoredPolicies hoped(double errors) {
        return scoredBy(
                belief -> belief.mean() * (belief.spreadKnown() ? Math.exp(-errors / Math.sqrt(belief.shape())) : 1));
    }

    private ScoredPolicies scoredBy(ToDoubleFunction<Belief> outage) {
        double[] shared =
                IntStream.range(0, limits).mapToDouble(this::sharedFactor).toArray();
        return new ScoredPolicies(
                candidates.policies(),
                IntStream.range(0, priorShape.length)
                        .mapToObj(at -> new Score(
                                candidates.scores().get(at).objective(),
                                IntStream.range(0, limits)
                                        .mapToDouble(limit ->
                                                Math.min(1, outage.applyAsDouble(belief(at, limit, shared[limit]))))
                                        .toArray()))
                        .toList());
    }

    private Belief belief(int candidate, int limit, double sharedFactor) {
        Tally own = seen.getOrDefault(key(candidate), new Tally(candidates.problem()));
        double prior = Double.MIN_NORMAL + candidates.scores().get(candidate).costs()[limit] * sharedFactor;
        double shape = priorShape[candidate][limit] + own.total(limit);
        return new Belief(
                prior * shape / (priorShape[candidate][limit] + prior * own.episodes()),
                shape,
                !candidates.redrawn().get(candidate).isEmpty());
    }

    /** Scales all priors by √(observed / expected outages), as a surprise may be luck or a bias that all share. */
    private double sharedFactor(int limit) {
        double outages = USUAL_SHAPE;
        double expected = USUAL_SHAPE;
        for (Map.Entry<List<Double>, Tally> policy : seen.entrySet()) {
            outages += policy.getValue().total(limit);
            expected += policy.getValue().episodes() * policy.getKey().get(limit);
        }
        return Math.sqrt(outages / expected);
    }
}
