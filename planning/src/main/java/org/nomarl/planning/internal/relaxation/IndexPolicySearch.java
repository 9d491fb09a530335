package org.nomarl.planning.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.GivingUp;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.models.internal.LastAttempt;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.models.internal.play.SparedTally;
import org.nomarl.models.internal.play.Tally;

/**
 * Tunes index policies by simulation: first the congestion margins, by coordinate ascent, and then the multipliers. The
 * policies of the second stage are the candidates from which a mixture is made.
 */
public final class IndexPolicySearch {
    private static final int MOST_MARGINS_TRIED = 26;
    private static final int MOST_MARGINS_RETRIED = 14;
    private static final int FEWEST_ROUNDS = 12;
    private static final int MOST_ROUNDS = 32;

    /** Throughput floors compete for the same slots, so each one takes further rounds to settle. */
    private static final int ROUNDS_PER_FLOOR = 2;

    /** Balancing starts from tuned multipliers, so its first steps are this share of the usual ones. */
    private static final double BALANCING_STEP = 0.25;

    /** A limit that just failed has its multiplier raised by this share of the usual first step. */
    private static final double REPAIRING_STEP = 0.5;

    private static final double SAFEST_URGENCY = 12;

    /** A simulated policy. Only its parameters are kept, because its tables are large. */
    public record Candidate(IndexPolicyFactory factory, CongestionMargins margins, double[] multipliers, Tally tally) {
        Mixture plan() {
            return factory.plan(margins, multipliers);
        }
        /** The sample means under Jeffreys' prior, so that an unseen outage does not count as impossible. */
        public Score score() {
            return tally.posteriorMeanScore();
        }
    }

    /** A policy's parameters, and by limit the mean cost in the episodes in which that limit's payload is not given up. */
    record Balanced(CongestionMargins margins, double[] multipliers, double[] naturalCosts) {}

    private final IndexPolicyFactory factory;
    private final ParallelSimulator trials;
    private final Problem problem;
    private final double[] found;
    private final double unit;

    private final long episodes;
    private final boolean noDropping;
    private final long seed;
    private final Consumer<Score> watcher;
    private final int rounds;
    private final MarginSearch marginSearch;

    /** Prepares a search whose {@link #run} simulates about {@code episodes} episodes. */
    public IndexPolicySearch(
            DualDescent.DualSolution prices,
            IndexPolicyFactory factory,
            ParallelSimulator trials,
            long episodes,
            boolean noDropping,
            long seed,
            Consumer<Score> watcher) {
        this.noDropping = noDropping;
        this.factory = factory;
        this.trials = trials;
        this.episodes = episodes;
        this.seed = seed;
        this.watcher = watcher;
        problem = prices.regions().problem();
        found = prices.multipliers();

        unit = prices.regions().whole().unit();
        rounds = rounds(problem);
        marginSearch = new MarginSearch(problem, factory, unit);
    }

    /** Whether policies that drop payloads on purpose are ruled out. */
    boolean forbidsDropping() {
        return noDropping;
    }

    /** The candidates that may be mixed, in their order. */
    public List<Candidate> admitted(List<Candidate> tried) {
        return noDropping
                ? Dropping.admitted(
                        problem, tried, candidate -> candidate.tally().score())
                : tried;
    }

    /** A candidate's policy, as it is confirmed and saved. */
    public Mixture policy(Candidate candidate) {
        Mixture policy = candidate.plan();
        return noDropping ? LastAttempt.addTo(policy) : policy;
    }

    /** The most policies that {@link #run} simulates. Column generation may add more. */
    public static int plans(Problem problem) {
        return MOST_MARGINS_TRIED + rounds(problem) + 1;
    }

    private static int rounds(Problem problem) {
        return IndexPolicy.hasCompetingFloors(problem)
                ? (int) Math.min(MOST_ROUNDS, FEWEST_ROUNDS + ROUNDS_PER_FLOOR * IndexPolicy.floors(problem))
                : FEWEST_ROUNDS;
    }

    /** About the number of episodes that {@link #run} simulates. */
    long episodes() {
        return episodes;
    }

    /** A candidate at other multipliers, for which the prices are solved again. */
    Candidate repriced(CongestionMargins margins, double[] multipliers, long count, long stream) {
        return tried(factory.repriced(multipliers, Seeds.derive(seed, stream, 1)), margins, multipliers, count, stream);
    }

    /** Adds further episodes to a candidate's tally. */
    void measureAgain(Candidate candidate, long count) {
        candidate
                .tally()
                .add(trials.play(
                        candidate.plan(),
                        count,
                        Seeds.derive(seed, candidate.tally().episodes(), Arrays.hashCode(candidate.multipliers()), 2)));
    }

    private Candidate tried(
            IndexPolicyFactory source, CongestionMargins margins, double[] multipliers, long count, long stream) {
        Candidate candidate = new Candidate(
                source,
                margins,
                multipliers.clone(),
                trials.play(source.plan(margins, multipliers), Math.max(8, count), Seeds.derive(seed, stream)));
        watcher.accept(candidate.tally().score());
        return candidate;
    }

    /** Tunes towards the target costs {@code aims}. Returns a candidate per round, and last a very safe one. */
    public List<Candidate> run(double[] aims) {
        CongestionMargins margins = marginSearch.ascend(
                MOST_MARGINS_TRIED,
                point -> tried(factory, point, found, episodes / 2 / MOST_MARGINS_TRIED, 0)
                        .tally()
                        .score(),
                found,
                aims);
        double[] multipliers = found.clone();
        List<Candidate> candidates = new ArrayList<>();
        MultiplierSteps steps = new MultiplierSteps(problem, unit, 1);
        for (int round = 0; round < rounds; round++) {
            candidates.add(tried(factory, margins, multipliers, episodes / 2 / rounds, 1 + round));
            Score score = candidates.get(round).tally().posteriorMeanScore();
            double[] costs = score.costs();
            double[] targets = ScoreFigures.balancedAims(problem, score, aims);
            List<UserProcess> dropped = noDropping ? Dropping.dropped(problem, score) : List.of();
            for (int at = 0; at < costs.length; at++) {
                Limit limit = problem.limits().get(at);
                boolean over =
                        costs[at] > targets[at] || dropped.stream().anyMatch(process -> process.user() == limit.user());

                // Spare outage earns more when spent on giving up, so outage multipliers have a floor.
                double least = limit.profile().rare() ? Math.min(found[at], 1.1 * found[at] / margins.urgency()) : 0;
                multipliers[at] = Math.max(least, steps.next(at, multipliers[at], over));
            }
        }
        double[] safest = IntStream.range(0, found.length)
                .mapToDouble(at -> problem.limits().get(at).profile().rare()
                        ? Math.max(
                                multipliers[at],
                                unit
                                        * problem.deliveriesPerCost(
                                                problem.limits().get(at)))
                        : 1.3 * multipliers[at])
                .toArray();
        candidates.add(tried(
                factory,
                new CongestionMargins(
                        margins.latePremium() + 0.05,
                        (1 + 2 * margins.blockingProbability()) / 3,
                        SAFEST_URGENCY,
                        margins.caution()),
                safest,
                episodes / 2 / rounds,
                0));
        return candidates;
    }

    /**
     * Tunes the throughput floors' multipliers again while payloads are given up in these {@code shares} of the episodes,
     * since the freed slots change who gets the packets. Returns the margins and multipliers that come nearest the {@code aims}.
     */
    Balanced balanced(Candidate start, double[] shares, double[] aims) {
        double[] multipliers = start.multipliers().clone();
        // Giving up spends the outage limits, so the policy itself should lose as little as it can.
        Arrays.setAll(
                multipliers,
                at -> problem.limits().get(at).profile().rare()
                        ? Math.max(found[at], multipliers[at])
                        : multipliers[at]);
        MultiplierSteps steps = new MultiplierSteps(problem, unit, BALANCING_STEP);
        UniformRandomProvider random = Seeds.stream(seed, 3);
        double[] mean = new double[multipliers.length];
        double[] natural = new double[multipliers.length];
        // One outage in the last rounds' episodes is added, so that an unseen one does not count as impossible.
        Arrays.fill(natural, 6.0 / Math.max(8, episodes));
        CongestionMargins margins = start.margins();
        int third = rounds / 3;
        for (int round = 0; round < rounds; round++) {
            // Giving up eases the congestion, so the margins are chosen again once the floors have roughly settled.
            if (round == third) {
                margins = marginSearch.ascend(
                        MOST_MARGINS_RETRIED,
                        point -> givingUp(point, multipliers, shares, Seeds.stream(seed, 4)),
                        multipliers,
                        aims);
                steps = new MultiplierSteps(problem, unit, BALANCING_STEP);
            }
            double[] costs = givingUp(margins, multipliers, shares, random).costs();

            for (int at = 0; at < costs.length; at++) {
                if (!problem.limits().get(at).profile().chargedByProcess()) {
                    multipliers[at] = steps.next(at, multipliers[at], costs[at] > aims[at]);
                }
                // The mean over the last third of the rounds averages out their noise.
                double weight = round < rounds - third ? 0 : 1.0 / third;
                mean[at] += weight * multipliers[at];
                natural[at] += weight
                        * Math.max(
                                0,
                                costs[at]
                                        - shares[at] / problem.limits().get(at).valuePerCost())
                        / (1 - shares[at]);
            }
        }
        // The added outage can lift the cost of a payload that is always lost above 1.
        return new Balanced(
                margins,
                mean,
                Arrays.stream(natural).map(cost -> Math.min(1, cost)).toArray());
    }

    /** The score of one round's episodes, in whose {@code shares} the payloads are given up. */
    private Score givingUp(
            CongestionMargins margins, double[] multipliers, double[] shares, UniformRandomProvider random) {
        return new SparedTally(
                        GivingUp.mixture(factory.plan(margins, multipliers), shares),
                        Math.max(8, episodes / 2 / rounds),
                        random,
                        (part, count) -> trials.play(part, count, random.nextLong()))
                .score();
    }

    /** The balanced policy, with the multipliers of the {@code broken} limits raised by a step. */
    Mixture policy(Balanced balanced, IntPredicate broken) {
        double[] multipliers = balanced.multipliers();
        MultiplierSteps steps = new MultiplierSteps(problem, unit, REPAIRING_STEP);
        return factory.plan(
                balanced.margins(),
                IntStream.range(0, multipliers.length)
                        .mapToDouble(at -> broken.test(at) ? steps.next(at, multipliers[at], true) : multipliers[at])
                        .toArray());
    }
}
