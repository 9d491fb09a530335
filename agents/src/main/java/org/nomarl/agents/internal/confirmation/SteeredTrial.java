package org.nomarl.agents.internal.confirmation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.Problem;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.certification.Certifier;
import org.nomarl.planning.internal.certification.Trial;

/**
 * A sequential trial for small limits, where only a few outages are affordable and estimates are rough. The number of
 * outages allowed is fixed first. The policy then becomes safer or bolder, stretch by stretch, to use that allowance.
 *
 * <p>However the policies are chosen, the outage probabilities of the episodes without an outage sum to less than the
 * time of the next arrival in a unit-rate Poisson process. A gamma quantile therefore bounds the outage probability of
 * the mixture that weights each policy by its number of such episodes.
 */
final class SteeredTrial {
    private static final int USUAL_STRETCHES = 48;
    private static final int FINEST_STRETCHES = 400;

    /** The accepted probability of exceeding the allowance, divided among the stretches by their length. */
    private static final double OVERSHOOT = 0.04;

    /** Bolder policies get only the allowance that is left after bad luck of this probability. */
    private static final double BAD_LUCK = 0.004;

    /** Optimism: cost estimates are lowered by this many standard errors at the start, and by none at the end. */
    private static final double INITIAL_OPTIMISM = 4;

    private static final double MINOR_WEIGHT = 0.2;

    private static final double LARGEST_LIMIT = 0.05;
    private static final double MOST_OUTAGES = 400;

    private final Problem problem;
    private final long episodes;
    private final double risk;
    private final int[] allowed;

    private SteeredTrial(Problem problem, long episodes, double risk) {
        this.problem = problem;
        this.episodes = episodes;
        this.risk = risk;
        double clean = episodes * (1 - Arrays.stream(problem.limitBounds()).sum());
        allowed = Arrays.stream(problem.limitBounds())
                .mapToInt(limit -> mostOutages(limit * clean))
                .toArray();
    }

    /** Returns a trial if all limits are small bounds on events, few are expected, and an allowance exists. */
    static Optional<SteeredTrial> of(Problem problem, long episodes, double risk) {
        DoubleSummaryStatistics limits = Arrays.stream(problem.limitBounds()).summaryStatistics();
        if (limits.getCount() == 0
                || !problem.limits().stream()
                        .allMatch(limit -> limit.profile().confidenceBound().needsEvents())
                || limits.getSum() > LARGEST_LIMIT
                || limits.getMin() * episodes > MOST_OUTAGES
                || limits.getMax() * episodes > 1e7
                || episodes == 0) {
            return Optional.empty();
        }
        return Optional.of(new SteeredTrial(problem, episodes, risk))
                .filter(trial -> Arrays.stream(trial.allowed).allMatch(count -> count >= 0));
    }

    /** The outage probability, by limit, at which the trial is expected to end. */
    double[] aims() {
        return Arrays.stream(allowed)
                .mapToDouble(count -> Math.max(0, count - Math.sqrt(count) / 2) / episodes)
                .toArray();
    }

    private int mostOutages(double hazard) {
        return new PoissonDistribution(null, hazard + Double.MIN_NORMAL, 1e-12, 10_000_000)
                        .inverseCumulativeProbability(risk)
                - 1;
    }

    /** Returns the mean at which a Poisson variable is at most {@code count} with the given probability. */
    private static double meanFor(long count, double probability) {
        return new GammaDistribution(null, count + 1.0, 1, 1e-12).inverseCumulativeProbability(1 - probability);
    }

    /** Runs the trial and returns the mixture played. Its bounds are all 1 if any allowance was exceeded. */
    Trial run(ScoredPolicies candidates, Certifier.FreshEpisodes fresh) {
        OutagePosterior surprises = new OutagePosterior(candidates);
        double[] weights = new double[candidates.policies().size()];
        Tally total = new Tally(problem);
        while (total.episodes() < episodes) {
            long size = stretch(episodes - total.episodes());
            double[] chosen = choose(surprises, total, size);
            double share = 0;
            long played = 0;
            for (int at = 0; at < chosen.length; at++) {
                share += chosen[at];
                long count = Math.round(share * size) - played;
                if (count > 0) {
                    Tally tally = fresh.play(candidates.policies().get(at), count);
                    surprises.add(at, tally);
                    total.add(tally);
                    played += count;
                    // An episode that breaks several limits is subtracted more than once, which only loosens the bound.
                    weights[at] += Math.max(
                            0,
                            count
                                    - IntStream.range(0, allowed.length)
                                            .mapToDouble(tally::total)
                                            .sum());
                }
            }
        }
        double clean = StatUtils.sum(weights);
        double[] shares = clean == 0
                ? candidates.safest()
                : Arrays.stream(weights).map(weight -> weight / clean).toArray();
        boolean within = IntStream.range(0, allowed.length).allMatch(limit -> total.total(limit) <= allowed[limit]);
        return Trial.of(
                candidates.mixture(shares),
                total.score(),
                Arrays.stream(allowed)
                        .mapToDouble(count -> within ? meanFor(count, risk) / clean : 1)
                        .toArray(),
                episodes);
    }

    /** Returns the next stretch's episodes. Stretches shrink towards the end, when excess outages cannot be offset. */
    private long stretch(long left) {
        long size = Math.min(episodes / USUAL_STRETCHES, Math.max(left / 4, episodes / FINEST_STRETCHES));
        return Math.min(left, size + 1);
    }

    /** Chooses the next stretch's weights, reserving enough allowance for the safest policy to play the remainder. */
    private double[] choose(OutagePosterior surprises, Tally total, long size) {
        ScoredPolicies likely = surprises.corrected(0);
        double[] safest = likely.safest();
        long[] spare = IntStream.range(0, allowed.length)
                .mapToLong(limit -> allowed[limit] - (long) total.total(limit))
                .toArray();
        if (Arrays.stream(spare).anyMatch(count -> count < 0)) {
            return safest;
        }
        long left = episodes - total.episodes();
        double[] floor = likely.score(safest).costs();
        double[] ceilings = IntStream.range(0, spare.length)
                .mapToDouble(limit ->
                        (meanFor(spare[limit], 1 - OVERSHOOT * size / episodes) - floor[limit] * (left - size)) / size)
                .toArray();
        if (IntStream.range(0, spare.length).anyMatch(limit -> ceilings[limit] <= floor[limit])) {
            return safest;
        }
        double[] preferred = preferredWeights(surprises, spare, left);
        double[] outages = likely.score(preferred).costs();
        return IntStream.range(0, spare.length).allMatch(limit -> outages[limit] <= ceilings[limit])
                ? preferred
                : likely.best(IntStream.range(0, spare.length)
                        .mapToDouble(limit -> Math.min(outages[limit], ceilings[limit]))
                        .toArray());
    }

    /**
     * Returns the preferred weights, before the safety check. Falling back on the safest policy usually loses far more
     * than a bolder policy gains, so bolder ones get only the allowance that is left after bad luck. Uncertain
     * estimates are treated optimistically early on, while there is time to profit from testing them.
     */
    private double[] preferredWeights(OutagePosterior surprises, long[] spare, long left) {
        ScoredPolicies hoped = surprises.hoped(INITIAL_OPTIMISM * left / episodes);
        double[] balanced = hoped.best(
                Arrays.stream(spare).mapToDouble(count -> (double) count / left).toArray());
        int safer = IntStream.range(0, balanced.length)
                .filter(at -> balanced[at] > 0)
                .boxed()
                .min(Comparator.comparingDouble(at -> hoped.scores().get(at).worstLimitUse(problem)))
                .orElseThrow();
        if (balanced[safer] < MINOR_WEIGHT) {
            return balanced;
        }
        double[] usual = hoped.scores().get(safer).costs();
        double[] unlucky = surprises.corrected(1).scores().get(safer).costs();
        return hoped.best(IntStream.range(0, spare.length)
                .mapToDouble(limit -> usual[limit] * (1 + 1e-9)
                        + Math.max(0, meanFor(spare[limit], 1 - BAD_LUCK) / left - unlucky[limit]))
                .toArray());
    }
}
