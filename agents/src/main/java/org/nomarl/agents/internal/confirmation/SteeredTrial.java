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
import org.nomarl.models.Score;
import org.nomarl.models.internal.Tally;

/**
 * Confirms small limits, where a trial can afford only a few outages and estimates are rough. The number allowed is
 * fixed first; the policy then grows safer or bolder as the trial goes, to use that allowance without passing it.
 *
 * <p>However the policies are chosen, the hazards of the episodes without an outage add up to less than the time of the
 * next arrival in a Poisson process. So a gamma quantile bounds the outage of their mixture, weighted by those episodes.
 */
final class SteeredTrial {
    private static final int STRETCHES = 24;

    /** The chance, at each stretch, that what is planned passes the allowance. */
    private static final double OVERSHOOT = 0.004;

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
        double clean = episodes * (1 - Arrays.stream(problem.maxOutages()).sum());
        allowed = Arrays.stream(problem.maxOutages())
                .mapToInt(limit -> mostOutages(limit * clean))
                .toArray();
    }

    /** Present where limits are small and outages few, yet some can be allowed. */
    static Optional<SteeredTrial> of(Problem problem, long episodes, double risk) {
        DoubleSummaryStatistics limits = Arrays.stream(problem.maxOutages()).summaryStatistics();
        if (limits.getCount() == 0
                || limits.getSum() > LARGEST_LIMIT
                || limits.getMin() * episodes > MOST_OUTAGES
                || limits.getMax() * episodes > 1e7
                || episodes < STRETCHES) {
            return Optional.empty();
        }
        return Optional.of(new SteeredTrial(problem, episodes, risk))
                .filter(trial -> Arrays.stream(trial.allowed).allMatch(count -> count >= 0));
    }

    /** The outage at which it ends up, if all goes as planned. */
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

    /** The mean at which a Poisson count stays within {@code count} with this chance. */
    private static double meanFor(long count, double chance) {
        return new GammaDistribution(null, count + 1.0, 1, 1e-12).inverseCumulativeProbability(1 - chance);
    }

    /** The mixture that was played, with what was measured and the bounds; these are 1 where the allowance was passed. */
    Measured run(ScoredPolicies candidates, Measurer measurer) {
        Surprises surprises = new Surprises(allowed.length);
        double[] weights = new double[candidates.policies().size()];
        Tally total = new Tally(allowed.length);
        for (int stretch = 0; stretch < STRETCHES; stretch++) {
            long size = (episodes - total.episodes()) / (STRETCHES - stretch);
            double[] chosen = choose(candidates, surprises, total, size);
            double share = 0;
            long played = 0;
            for (int at = 0; at < chosen.length; at++) {
                share += chosen[at];
                long count = Math.round(share * size) - played;
                if (count > 0) {
                    Tally tally = measurer.measure(candidates.policies().get(at), count);
                    surprises.add(candidates.scores().get(at), tally);
                    total.add(tally);
                    played += count;
                    // With several limits, an episode may be taken off twice, which only lowers the hazard that is
                    // counted.
                    weights[at] += (double) Math.max(
                            0,
                            count
                                    - IntStream.range(0, allowed.length)
                                            .mapToLong(tally::failures)
                                            .sum());
                }
            }
        }
        double clean = StatUtils.sum(weights);
        double[] shares = clean == 0
                ? candidates.safest()
                : Arrays.stream(weights).map(weight -> weight / clean).toArray();
        boolean within = IntStream.range(0, allowed.length).allMatch(limit -> total.failures(limit) <= allowed[limit]);
        return new Measured(
                candidates.mixture(shares),
                total.score(),
                new Score(
                        total.score().throughput(),
                        Arrays.stream(allowed)
                                .mapToDouble(count -> within ? meanFor(count, risk) / clean : 1)
                                .toArray()));
    }

    /**
     * Falling back on the safest policy usually costs far more than a bolder one gains. So it plays the best single policy
     * that the allowance covers, and adds bolder ones only with what is left after bad luck. Always, enough is kept for the
     * safest policy to play all the later stretches.
     */
    private double[] choose(ScoredPolicies candidates, Surprises surprises, Tally total, long size) {
        ScoredPolicies likely = candidates.adjusted(score -> surprises.corrected(score, 0));
        ScoredPolicies unlucky = candidates.adjusted(score -> surprises.corrected(score, 1));
        double[] safest = unlucky.safest();
        long left = episodes - total.episodes();
        double[] spare = IntStream.range(0, allowed.length)
                .mapToDouble(limit -> allowed[limit] - total.failures(limit))
                .toArray();
        if (Arrays.stream(spare).anyMatch(count -> count < 0)) {
            return safest;
        }
        double[] even = Arrays.stream(spare).map(count -> count / left).toArray();
        double[] balanced = likely.best(even);
        int safer = IntStream.range(0, balanced.length)
                .filter(at -> balanced[at] > 0)
                .boxed()
                .min(Comparator.comparingDouble(at -> likely.scores().get(at).worstLimitUse(problem)))
                .orElseThrow();
        double[] targets = IntStream.range(0, spare.length)
                .mapToDouble(limit -> {
                    double usual = likely.scores().get(safer).outage()[limit];
                    double reserve = unlucky.scores().get(safer).outage()[limit] - usual + Math.sqrt(usual / left);
                    double ceiling = (meanFor((long) spare[limit], 1 - OVERSHOOT)
                                    - unlucky.score(safest).outage()[limit] * (left - size))
                            / size;
                    return Math.min(
                            ceiling,
                            balanced[safer] < 0.5 ? even[limit] : Math.max(usual * (1 + 1e-9), even[limit] - reserve));
                })
                .toArray();
        double[] floor = likely.score(safest).outage();
        return IntStream.range(0, targets.length).anyMatch(limit -> targets[limit] <= floor[limit])
                ? safest
                : likely.best(targets);
    }
}
