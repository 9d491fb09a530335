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
 * Confirms small limits, where a trial can afford only a few outages and estimates are rough. The number allowed is
 * fixed first; the policy then grows safer or bolder as the trial goes, to use that allowance without passing it.
 *
 * <p>However the policies are chosen, the hazards of the episodes without an outage add up to less than the time of the
 * next arrival in a Poisson process. So a gamma quantile bounds the outage of their mixture, weighted by those episodes.
 */
final class SteeredTrial {
    private static final int USUAL_STRETCHES = 48;
    private static final int FINEST_STRETCHES = 400;

    /** Shared among the stretches by their size: the most chance that each one's plan passes the allowance. */
    private static final double OVERSHOOT = 0.04;

    /** The chance of the bad luck that is provided for before bolder policies get a turn. */
    private static final double BAD_LUCK = 0.004;

    /** The standard errors by which estimates are lowered at the start. */
    private static final double FIRST_HOPE = 4;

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

    /** Present where limits are small and outages few, yet some can be allowed. */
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
    Trial run(ScoredPolicies candidates, Certifier.FreshEpisodes fresh) {
        Surprises surprises = new Surprises(candidates);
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
                    // With several limits, an episode may be taken off twice, which only lowers the hazard that is
                    // counted.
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

    /** Stretches shrink towards the end, where one outage too many cannot be made up for. */
    private long stretch(long left) {
        long size = Math.min(episodes / USUAL_STRETCHES, Math.max(left / 4, episodes / FINEST_STRETCHES));
        return Math.min(left, size + 1);
    }

    /** The weights for the next stretch. Enough is always kept for the safest policy to play all the later ones. */
    private double[] choose(Surprises surprises, Tally total, long size) {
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
        double[] wished = wish(surprises, spare, left);
        double[] outages = likely.score(wished).costs();
        return IntStream.range(0, spare.length).allMatch(limit -> outages[limit] <= ceilings[limit])
                ? wished
                : likely.best(IntStream.range(0, spare.length)
                        .mapToDouble(limit -> Math.min(outages[limit], ceilings[limit]))
                        .toArray());
    }

    /**
     * Falling back on the safest policy usually costs far more than a bolder one gains. So it plays the best single policy
     * that the allowance covers, and adds bolder ones only with what is left after bad luck. Early on, doubtful policies
     * get the benefit of the doubt, as there is still time to gain from what they show.
     */
    private double[] wish(Surprises surprises, long[] spare, long left) {
        ScoredPolicies hoped = surprises.hoped(FIRST_HOPE * left / episodes);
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
