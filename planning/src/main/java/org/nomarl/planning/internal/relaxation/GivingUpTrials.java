package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.ConfidenceBound;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.GivingUp;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.certification.Certifier;

/**
 * The {@link Certifier}'s strategy for index policies. A cautious mixture of the search's candidates is tried first. It
 * shows how much of each outage limit is left over, and the main trial spends that on giving payloads up before the
 * first slot. If the two together confirm nothing, or the main trial just misses a limit, a third plays a safer policy.
 */
public final class GivingUpTrials implements Certifier.Strategy {
    private static final double CAUTIOUS_SHARE = 0.25;
    private static final double MAIN_SHARE = 0.5;
    private static final int MOST_TRIALS = 3;
    private static final int MOST_STRATA = 4;
    private static final double SHORTFALL = 0.005;

    /** Added to each member's weight when the episodes are shared out, so that a light one is measured too. */
    private static final double LEAST_STRATUM = 0.15;

    /** The variance assumed for a cost that is not binary, until one has been measured. */
    private static final double USUAL_VARIANCE = 0.01;

    /** How many confidence margins below each limit the main trial aims. The cautious trials aim lower. */
    private static final double MAIN_MARGINS = 1.2;

    private static final double CAUTIOUS_MARGINS = 3.5;

    /** Tuning leaves each throughput floor off by about a margin, and all of them must hold at once. */
    private static final double BALANCING_MARGINS = 2.5;

    private final DualDescent.DualSolution prices;
    private final Problem problem;
    private final long seed;
    private final IndexPolicySearch search;

    private final long episodes;
    private final double risk;

    private final UniformRandomProvider random;
    private final double[] bounds;

    /** By limit, the estimated packets gained per unit of outage cost that is spent on giving up. */
    private final double[] gains;

    private final IdentityHashMap<IndexPolicySearch.Candidate, Mixture> policies = new IdentityHashMap<>();

    /**
     * Prepares trials of at most {@code episodes} episodes in all, and usually three quarters of that.
     *
     * @param risk the probability that each limit's confidence bound may fail
     */
    public GivingUpTrials(
            DualDescent.DualSolution prices, IndexPolicySearch search, long episodes, double risk, long seed) {
        this.prices = prices;
        this.seed = seed;
        this.search = search;
        this.episodes = episodes;
        this.risk = risk / MOST_TRIALS;
        random = Seeds.stream(seed);
        problem = prices.regions().problem();
        bounds = problem.limitBounds();
        double[] multipliers = prices.multipliers();
        // Giving a user up saves what it pays for its services.
        gains = IntStream.range(0, bounds.length)
                .mapToDouble(at -> {
                    Limit limit = problem.limits().get(at);
                    if (!limit.profile().rare()
                            || limit.isVoid()
                            || !limit.isStated()
                            || search.forbidsDropping()
                            || problem.objective().isConstant()) {
                        return 0;
                    }
                    UserProcess process = problem.processes().get(problem.processOfUser(limit.user()));
                    double paid =
                            prices.payments()[process.index()] - (multipliers[at] + process.penalty()) * bounds[at];
                    return Math.max(0, Math.min(multipliers[at], paid * process.valuePerCost() - process.penalty()));
                })
                .toArray();
    }

    @Override
    public void runTrials(Certifier certifier) {
        long main = (long) (MAIN_SHARE * episodes);
        // Costs also vary between a mixture's policies, so their variance is taken over all the candidates.
        Tally usual = new Tally(problem);
        List<IndexPolicySearch.Candidate> tuned = search.run(tuningAims(main));
        tuned.forEach(candidate -> usual.add(candidate.tally()));
        List<IndexPolicySearch.Candidate> candidates =
                search.admitted(new ColumnSearch(prices, search, tuned, gains, Seeds.derive(seed, 1))
                        .generate(aims(CAUTIOUS_MARGINS, main, usual)));

        double[] cautious = weights(candidates, aims(CAUTIOUS_MARGINS, main, usual));
        double[] bold = weights(candidates, aims(MAIN_MARGINS, main, usual));
        int[] members =
                IntStream.range(0, bold.length).filter(at -> bold[at] > 0).toArray();
        if (!IndexPolicy.hasCompetingFloors(problem)
                && members.length > 1
                && members.length <= MOST_STRATA
                && problem.limits().stream().anyMatch(limit -> !limit.profile().chargedByProcess())) {
            runStrata(certifier, candidates, bold, members);
            if (certifier.isConfirmed() && fallsShort(certifier, bold, members)) {
                // A little of a policy with outage to spare lets the mixture use a member that just broke a limit.
                certifier.trialOfGivingUp(
                        mixture(candidates, cautious), (long) (CAUTIOUS_SHARE * episodes), risk, random);
                return;
            }
        } else {
            runMixtures(certifier, candidates, cautious, bold, tuned.get(tuned.size() - 2));
        }
        if (!certifier.isConfirmed()) {
            certifier.trialOfGivingUp(
                    remedy(certifier, candidates, tuned.get(tuned.size() - 1), aims(CAUTIOUS_MARGINS, main, usual)),
                    (long) (CAUTIOUS_SHARE * episodes),
                    risk,
                    random);
        }
    }

    /**
     * Gives each member of the mixture a trial of its own, and leaves their weights to the certifier. Where members differ
     * widely in throughput or energy, that removes most of the variance, and it spends what giving up frees.
     */
    private void runStrata(
            Certifier certifier, List<IndexPolicySearch.Candidate> candidates, double[] weights, int[] members) {
        long all = (long) ((MAIN_SHARE + CAUTIOUS_SHARE) * episodes);
        double[] shares = givenUp(
                Score.mix(
                                candidates.stream()
                                        .map(IndexPolicySearch.Candidate::score)
                                        .toList(),
                                weights)
                        .costs(),
                all / members.length);
        for (int at : members) {
            certifier.trialOfGivingUp(
                    GivingUp.mixture(policy(candidates.get(at)), shares),
                    (long) (all * (weights[at] + LEAST_STRATUM) / (1 + LEAST_STRATUM * members.length)),
                    (MOST_TRIALS - 1) * risk / members.length,
                    random);
        }
    }

    /** Whether the confirmed mixture earns clearly less than its members would at the intended weights. */
    private static boolean fallsShort(Certifier certifier, double[] weights, int[] members) {
        double intended = IntStream.range(0, members.length)
                .mapToDouble(at ->
                        weights[members[at]] * certifier.trials().get(at).mean().objective())
                .sum();
        return certifier.certificate().mixture().mean().objective() < intended - SHORTFALL * Math.abs(intended);
    }

    private void runMixtures(
            Certifier certifier,
            List<IndexPolicySearch.Candidate> candidates,
            double[] cautious,
            double[] bold,
            IndexPolicySearch.Candidate settled) {
        long main = (long) (MAIN_SHARE * episodes);
        Tally firstTrial = certifier.trialOfGivingUp(
                mixture(candidates, cautious), (long) (CAUTIOUS_SHARE * episodes), risk, random);
        double[] natural = Arrays.equals(cautious, bold)
                ? firstTrial.posteriorMeanScore().costs()
                : Score.mix(
                                candidates.stream()
                                        .map(IndexPolicySearch.Candidate::score)
                                        .toList(),
                                bold)
                        .costs();
        double[] shares = givenUp(natural, main);
        if (IndexPolicy.hasCompetingFloors(problem) && Arrays.stream(shares).sum() > 0) {
            runBalanced(certifier, search.balanced(settled, shares, aims(BALANCING_MARGINS, main, firstTrial)));
        } else {
            certifier.trialOfGivingUp(GivingUp.mixture(mixture(candidates, bold), shares), main, risk, random);
        }
    }

    /**
     * Plays the main trial with balanced floors. One or two limits often just fail, and mixing in the cautious policy would
     * lose much throughput. So a third trial plays the same policy, made safer for those limits alone, to mix in instead.
     */
    private void runBalanced(Certifier certifier, IndexPolicySearch.Balanced balanced) {
        long main = (long) (MAIN_SHARE * episodes);
        double[] shares = givenUp(balanced.naturalCosts(), main);
        certifier.trialOfGivingUp(GivingUp.mixture(search.policy(balanced, at -> false), shares), main, risk, random);
        double[] upper = certifier.trials().get(1).upper().costs();
        IntPredicate broken = at -> upper[at] > bounds[at];
        if (certifier.isConfirmed() && IntStream.range(0, bounds.length).anyMatch(broken)) {
            double[] safer = givenUp(balanced.naturalCosts(), (long) (CAUTIOUS_SHARE * episodes));
            Arrays.setAll(safer, at -> broken.test(at) ? 0 : safer[at]);
            certifier.trialOfGivingUp(
                    GivingUp.mixture(search.policy(balanced, broken), safer),
                    (long) (CAUTIOUS_SHARE * episodes),
                    risk,
                    random);
        }
    }

    /** The third trial's policy: the last candidate if an outage bound was too high, else a mixture that aims lower. */
    private Mixture remedy(
            Certifier certifier,
            List<IndexPolicySearch.Candidate> candidates,
            IndexPolicySearch.Candidate safest,
            double[] aims) {
        double[] upper = certifier.certificate().mixture().upper().costs();
        double[] first = certifier.trials().get(0).upper().costs();
        if (IntStream.range(0, aims.length)
                .anyMatch(at -> problem.limits().get(at).profile().rare() && first[at] > bounds[at])) {
            return policy(safest);
        }
        return mixture(
                candidates,
                weights(
                        candidates,
                        IntStream.range(0, aims.length)
                                .mapToDouble(
                                        at -> problem.limits().get(at).profile().rare() || upper[at] <= bounds[at]
                                                ? bounds[at]
                                                : aims[at] - (bounds[at] - aims[at]) - (upper[at] - bounds[at]))
                                .toArray()));
    }

    /** The confidence margin after {@code count} episodes. A non-binary cost takes its variance from {@code like}. */
    private double margin(int limit, double cost, long count, @Nullable Tally like) {
        Limit own = problem.limits().get(limit);
        ConfidenceBound bound = own.profile().confidenceBound();
        if (own.profile().rare() && !bound.needsEvents()) {
            return bound.upper(cost * count, own.usualVariance(cost), count, risk) - cost;
        }
        if (bound.needsEvents()) {
            double errors = new NormalDistribution(null, 0, 1).inverseCumulativeProbability(1 - risk);
            return errors * Math.sqrt(cost * (1 - cost) / count) + errors * errors / 2 / count;
        }
        return like == null
                ? bound.upper(0, Math.min(USUAL_VARIANCE, own.usualVariance(cost)), count, risk)
                : (like.upperCost(limit, risk) - like.score().costs()[limit])
                        * Math.sqrt((double) like.episodes() / count);
    }

    /** Target costs: each limit less {@code margins} confidence margins, but at least a quarter of the limit. */
    private double[] aims(double margins, long count, @Nullable Tally like) {
        return IntStream.range(0, bounds.length)
                .mapToDouble(at -> bounds[at] == 1
                        ? 1
                        : Math.max(bounds[at] / 4, bounds[at] - margins * margin(at, bounds[at], count, like)))
                .toArray();
    }

    /** Few mixtures keep many floors at once, so the search aims at the floors that the cautious trial needs. */
    private double[] tuningAims(long count) {
        double[] aims = aims(MAIN_MARGINS, count, null);
        if (IndexPolicy.hasCompetingFloors(problem)) {
            double[] cautious = aims(CAUTIOUS_MARGINS, count, null);
            Arrays.setAll(aims, at -> problem.limits().get(at).profile().chargedByProcess() ? aims[at] : cautious[at]);
        }
        return aims;
    }

    private double[] weights(List<IndexPolicySearch.Candidate> candidates, double[] aims) {
        return ColumnSearch.mix(candidates, aims, gains).weights();
    }

    private Mixture policy(IndexPolicySearch.Candidate candidate) {
        return policies.computeIfAbsent(candidate, search::policy);
    }

    private Mixture mixture(List<IndexPolicySearch.Candidate> candidates, double[] weights) {
        int[] used =
                IntStream.range(0, weights.length).filter(at -> weights[at] > 0).toArray();
        return Mixture.blend(
                Arrays.stream(used).mapToObj(at -> policy(candidates.get(at))).toList(),
                Arrays.stream(used).mapToDouble(at -> weights[at]).toArray());
    }

    /** By limit, the share of episodes to give up, if the remaining episodes have the costs {@code natural}. */
    private double[] givenUp(double[] natural, long count) {
        return IntStream.range(0, bounds.length)
                .mapToDouble(at -> {
                    double upper = natural[at] + 1.6 * margin(at, natural[at], count, null);
                    double covered = 1 / problem.limits().get(at).valuePerCost();
                    return gains[at] < 1e-3 || upper >= bounds[at]
                            ? 0
                            : Math.min(0.999, (bounds[at] - upper) / (covered - upper));
                })
                .toArray();
    }
}
