package org.nomarl.solver.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Environment;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Estimate;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.GivingUp;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.SparedTally;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.mixing.MixtureProgram;
import org.nomarl.planning.internal.priced.Auction;
import org.nomarl.planning.internal.priced.PlanMaker;
import org.nomarl.planning.internal.priced.PlanSearch;
import org.nomarl.planning.internal.priced.PriceSearch;
import org.nomarl.planning.internal.priced.Trials;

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

    /** In {@link Market#sellersWork work}, for tuning and confirming together. */
    private static final double USUAL_WORK = 6e9;

    /** What a slot takes beside the choice of its action, for each user. */
    private static final double USERS_WORK = 60;

    private static final double MOST_SLOTS = 1.6e6;

    /** Small limits get up to so many times the usual work, to see this many outages. */
    private static final double MOST_EXTRA = 20;

    private static final double ENOUGH_OUTAGES = 60;
    private static final double SEARCH_SHARE = 0.55;
    private static final double PARTNER_SHARE = 0.15;
    private static final double MAIN_SHARE = 0.3;
    private static final int MOST_TRIALS = 3;

    /** The main trial aims so many margins under each limit, and its partner so many. */
    private static final double MAIN_MARGINS = 1.2;

    private static final double PARTNER_MARGINS = 3.5;

    private final PriceSearch.Found prices;
    private final Problem problem;
    private final PlanMaker maker;
    private final Trials trials;
    private final long episodes;
    private final double risk;
    private final long seed;
    private final double[] bounds;
    private final double[] gains;
    private final List<Trial> played = new ArrayList<>();
    private final IdentityHashMap<PlanSearch.Candidate, Mixture> plans = new IdentityHashMap<>();

    public PlanConfirmation(Scenario scenario, PriceSearch.Found prices, double effort, double confidence, long seed) {
        this.prices = prices;
        this.seed = seed;
        problem = prices.regions().problem();
        maker = new PlanMaker(prices);
        Environment environment = new NomaEnvironment(scenario);
        trials = new Trials(
                scenario.problem(),
                stream -> new Episodes(environment, History.none(), 2 * Auction.MOST_LANES, stream));
        bounds = problem.limitBounds();
        risk = (1 - confidence) / MOST_TRIALS / Math.max(1, bounds.length);
        double usual = effort
                * Math.min(
                        MOST_SLOTS / problem.slots(),
                        USUAL_WORK
                                / (prices.regions().whole().sellersWork()
                                        + USERS_WORK
                                                * problem.slots()
                                                * problem.users().size()));
        double tightest = problem.limits().stream()
                .filter(limit -> limit.countsEvents() && !limit.isVoid())
                .mapToDouble(Limit::bound)
                .min()
                .orElse(1);
        episodes = (long) Math.max(usual, Math.min(MOST_EXTRA * usual, ENOUGH_OUTAGES / tightest / MAIN_SHARE));
        double[] multipliers = prices.multipliers();
        // Giving a user up saves what it pays for its services.
        gains = IntStream.range(0, bounds.length)
                .mapToDouble(at -> {
                    Limit limit = problem.limits().get(at);
                    return !limit.countsEvents() || limit.isVoid()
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

    /** The watcher is told the share that is done, and the score of each plan that is tried. */
    public Confirmed run(BiConsumer<Double, Score> watcher) {
        long main = (long) (MAIN_SHARE * episodes);
        int[] tried = {0};
        List<PlanSearch.Candidate> candidates = new PlanSearch(
                        prices,
                        maker,
                        trials,
                        (long) (SEARCH_SHARE * episodes),
                        Seeds.derive(seed, 1),
                        score -> watcher.accept(SEARCH_SHARE * ++tried[0] / PlanSearch.plans(), score))
                .run(aims(MAIN_MARGINS, main, null));
        Tally usual = candidates.get(candidates.size() - 2).tally();
        double[] cautious = weights(candidates, aims(PARTNER_MARGINS, main, usual));
        double[] bold = weights(candidates, aims(MAIN_MARGINS, main, usual));
        Trial partner = play(mixture(candidates, cautious), (long) (PARTNER_SHARE * episodes));
        watcher.accept(SEARCH_SHARE + PARTNER_SHARE, partner.tally().score());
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
            play(plan(candidates.get(candidates.size() - 1)), main);
        }
        return result();
    }

    /** What a trial of so many episodes adds to this cost. A tally, if there is one, tells the spread of costs that are not events. */
    private double margin(int limit, double cost, long count, @Nullable Tally like) {
        if (problem.limits().get(limit).countsEvents()) {
            double errors = new NormalDistribution(null, 0, 1).inverseCumulativeProbability(1 - risk);
            return errors * Math.sqrt(cost * (1 - cost) / count) + errors * errors / 2 / count;
        }
        return like == null
                ? 0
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
    private double[] weights(List<PlanSearch.Candidate> candidates, double[] aims) {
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

    private Mixture plan(PlanSearch.Candidate candidate) {
        return plans.computeIfAbsent(candidate, unused -> maker.plan(candidate.hedges(), candidate.multipliers()));
    }

    private Mixture mixture(List<PlanSearch.Candidate> candidates, double[] weights) {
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
        SparedTally tally = trials.measure(plan, Math.max(2, count), Seeds.derive(seed, 2, played.size()));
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
