package org.nomarl.planning.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Estimate;
import org.nomarl.models.GivingUp;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.models.internal.play.SparedTally;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/**
 * Mixes the candidates, spends what the outage limits still allow on giving payloads up, and confirms the result on fresh episodes.
 * Each trial's plan and risk are fixed before it is played, so all their bounds hold together, and so does any weighting of them.
 */
public final class PlanConfirmation {
    /**
     * A plan with its score over the trials.
     *
     * @param estimate its intervals for the costs hold together at the confidence, and that for the throughput at 95%
     */
    public record Confirmed(Mixture plan, Estimate estimate, boolean confirmed, long episodes) {}

    private record Trial(Mixture plan, SparedTally tally, Score bound) {}

    private static final double PARTNER_SHARE = 0.25;
    private static final double MAIN_SHARE = 0.5;
    private static final int MOST_TRIALS = 3;

    /** That of a cost which is no event, until one has been measured. */
    private static final double USUAL_VARIANCE = 0.01;

    /** The main trial aims so many margins under each limit, and its partner so many. */
    private static final double MAIN_MARGINS = 1.2;

    private static final double PARTNER_MARGINS = 3.5;

    private final Problem problem;
    private final IndexPolicySearch search;

    private final long episodes;
    private final double risk;
    private final BiFunction<Mixture, Long, Tally> playing;
    private final UniformRandomProvider random;
    private final double[] bounds;
    private final double[] gains;
    private final List<Trial> played = new ArrayList<>();
    private final IdentityHashMap<IndexPolicySearch.Candidate, Mixture> plans = new IdentityHashMap<>();

    /**
     * It plays at most so many episodes, and usually three quarters of them.
     *
     * @param playing plays a policy on fresh episodes
     * @param risk the chance that each limit's bound may fail
     */
    public PlanConfirmation(
            DualDescent.Found prices,
            IndexPolicySearch search,
            BiFunction<Mixture, Long, Tally> playing,
            long episodes,
            double risk,
            long seed) {
        this.search = search;
        this.playing = playing;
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
                    return !limit.countsEvents()
                                    || limit.isVoid()
                                    || search.forbidsDropping()
                                    || !ScoreFigures.canEarn(problem)
                            ? 0
                            : Math.max(
                                    0,
                                    Math.min(
                                            multipliers[at],
                                            prices.payments()[problem.limitOfUser(limit.user())]
                                                    - multipliers[at] * bounds[at]));
                })
                .toArray();
    }

    public Confirmed run() {
        long main = (long) (MAIN_SHARE * episodes);
        // A mixture's costs also vary between its plans, and one plan may serve a user not at all.
        Tally usual = new Tally(problem);
        search.run(aims(MAIN_MARGINS, main, null)).forEach(candidate -> usual.add(candidate.tally()));
        List<IndexPolicySearch.Candidate> candidates =
                search.admitted(search.withRoom(aims(PARTNER_MARGINS, main, usual)));

        double[] cautious = weights(candidates, aims(PARTNER_MARGINS, main, usual));
        double[] bold = weights(candidates, aims(MAIN_MARGINS, main, usual));
        Trial partner = play(mixture(candidates, cautious), (long) (PARTNER_SHARE * episodes));
        double[] natural = Arrays.equals(cautious, bold)
                ? partner.tally().all().cautiousScore().costs()
                : Score.mix(
                                candidates.stream()
                                        .map(candidate -> candidate.tally().cautiousScore())
                                        .toList(),
                                bold)
                        .costs();
        play(GivingUp.mixture(mixture(candidates, bold), givenUp(natural, main)), main);
        if (!best().feasible()) {
            play(remedy(candidates, aims(PARTNER_MARGINS, main, usual)), (long) (PARTNER_SHARE * episodes));
        }
        return result();
    }

    /** The safest plan mends outages. Where only other limits are passed, a mixture that aims further from those does. */
    private Mixture remedy(List<IndexPolicySearch.Candidate> candidates, double[] aims) {
        double[] upper = Score.mix(played.stream().map(Trial::bound).toList(), best().weights())
                .costs();
        double[] first = played.get(0).bound().costs();
        if (IntStream.range(0, aims.length)
                .anyMatch(at -> problem.limits().get(at).countsEvents() && first[at] > bounds[at])) {
            return plan(candidates.get(candidates.size() - 1));
        }
        return mixture(
                candidates,
                weights(
                        candidates,
                        IntStream.range(0, aims.length)
                                .mapToDouble(at -> problem.limits().get(at).countsEvents() || upper[at] <= bounds[at]
                                        ? bounds[at]
                                        : aims[at] - (bounds[at] - aims[at]) - (upper[at] - bounds[at]))
                                .toArray()));
    }

    /** What a trial of so many episodes adds to this cost. A tally, if there is one, tells the spread of costs that are not events. */
    private double margin(int limit, double cost, long count, @Nullable Tally like) {
        if (problem.limits().get(limit).countsEvents()) {
            double errors = new NormalDistribution(null, 0, 1).inverseCumulativeProbability(1 - risk);
            return errors * Math.sqrt(cost * (1 - cost) / count) + errors * errors / 2 / count;
        }
        return like == null
                ? Tally.bernsteinMargin(USUAL_VARIANCE, count, risk)
                : (like.upperCost(limit, risk) - like.score().costs()[limit])
                        * Math.sqrt((double) like.episodes() / count);
    }

    private double[] aims(double margins, long count, @Nullable Tally like) {
        return IntStream.range(0, bounds.length)
                .mapToDouble(at -> bounds[at] == 1
                        ? 1
                        : Math.max(bounds[at] / 4, bounds[at] - margins * margin(at, bounds[at], count, like)))
                .toArray();
    }

    /** A candidate is credited with what giving up would make of the allowances that it leaves. */
    private double[] weights(List<IndexPolicySearch.Candidate> candidates, double[] aims) {
        return MixtureProgram.solve(
                        candidates.stream()
                                .map(candidate -> {
                                    Score score = candidate.tally().cautiousScore();
                                    return new Score(
                                            score.throughput()
                                                    - IntStream.range(0, gains.length)
                                                            .mapToDouble(at -> gains[at] * score.costs()[at])
                                                            .sum(),
                                            score.costs());
                                })
                                .toList(),
                        aims)
                .weights();
    }

    private Mixture plan(IndexPolicySearch.Candidate candidate) {
        return plans.computeIfAbsent(candidate, search::policy);
    }

    private Mixture mixture(List<IndexPolicySearch.Candidate> candidates, double[] weights) {
        int[] used =
                IntStream.range(0, weights.length).filter(at -> weights[at] > 0).toArray();
        return Mixture.blend(
                Arrays.stream(used).mapToObj(at -> plan(candidates.get(at))).toList(),
                Arrays.stream(used).mapToDouble(at -> weights[at]).toArray());
    }

    /** The share of the episodes in which each limit can be given up, beside these costs in the others. */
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

    private Trial play(Mixture plan, long count) {
        SparedTally tally = new SparedTally(plan, count, random, playing);
        played.add(new Trial(plan, tally, new Score(tally.score().throughput(), tally.upperCosts(risk))));
        return played.get(played.size() - 1);
    }

    private MixtureProgram.Weighting best() {
        return MixtureProgram.solve(played.stream().map(Trial::bound).toList(), bounds);
    }

    private Confirmed result() {
        MixtureProgram.Weighting best = best();
        double[] weights = best.weights();
        Score score =
                Score.mix(played.stream().map(trial -> trial.tally().score()).toList(), weights);
        double[] upper =
                Score.mix(played.stream().map(Trial::bound).toList(), weights).costs();
        double[] lower = Score.mix(
                        played.stream()
                                .map(trial -> new Score(0, trial.tally().lowerCosts(risk)))
                                .toList(),
                        weights)
                .costs();
        double margin = Math.sqrt(IntStream.range(0, weights.length)
                .mapToDouble(at -> {
                    Estimate own = played.get(at).tally().all().estimate(0.025, Double.NEGATIVE_INFINITY);
                    return Math.pow(
                            weights[at]
                                    * (own.throughputInterval()[1] - own.score().throughput()),
                            2);
                })
                .sum());
        // A mixture that sits on a limit can pass it in the last digit.
        List<double[]> intervals = IntStream.range(0, bounds.length)
                .mapToObj(at -> new double[] {lower[at], best.feasible() ? Math.min(bounds[at], upper[at]) : upper[at]})
                .toList();
        return new Confirmed(
                Mixture.blend(played.stream().map(Trial::plan).toList(), weights),
                Estimate.of(
                        problem,
                        score,
                        new double[] {Math.max(0, score.throughput() - margin), score.throughput() + margin},
                        intervals),
                best.feasible(),
                played.stream()
                        .mapToLong(trial -> trial.tally().all().episodes())
                        .sum());
    }
}
