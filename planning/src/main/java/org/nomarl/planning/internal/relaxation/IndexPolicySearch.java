package org.nomarl.planning.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.CostProfile;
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
    private static final int FEWEST_ROUNDS = 12;
    private static final int MOST_ROUNDS = 32;

    /** Throughput floors compete for the same slots, so each one takes further rounds to settle. */
    private static final int ROUNDS_PER_FLOOR = 2;

    /** Balancing starts from tuned multipliers, so its first steps are this share of the usual ones. */
    private static final double BALANCING_STEP = 0.25;

    /**
     * Missing the throughput floors and the energy limit, on either side, is penalised at this share of its price. The
     * Lagrangian alone is blind to it, and margins that miss by much leave the multipliers far to go.
     */
    private static final double MISS_WEIGHT = 0.5;

    /** When margins are compared, outage above its aim is penalised at about this multiple of its multiplier. */
    private static final double EXCESS_WEIGHT = 3;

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

    /** A policy, and by limit its mean cost in the episodes in which that limit's payload is not given up. */
    record Balanced(Mixture policy, double[] naturalCosts) {}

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
        CongestionMargins margins = bestMargins(aims);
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
     * since the freed slots change who gets the packets. Returns the policy that comes nearest the {@code aims}.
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
        // One outage in the later rounds' episodes is added, so that an unseen one does not count as impossible.
        Arrays.fill(natural, 4.0 / Math.max(8, episodes));
        for (int round = 0; round < rounds; round++) {
            double[] costs = new SparedTally(
                            GivingUp.mixture(start.factory().plan(start.margins(), multipliers), shares),
                            Math.max(8, episodes / 2 / rounds),
                            random,
                            (part, count) -> trials.play(part, count, random.nextLong()))
                    .score()
                    .costs();

            for (int at = 0; at < costs.length; at++) {
                if (!problem.limits().get(at).profile().chargedByProcess()) {
                    multipliers[at] = steps.next(at, multipliers[at], costs[at] > aims[at]);
                }
                // The mean over the later half of the rounds averages out their noise.
                double weight = round < rounds / 2 ? 0 : 1.0 / (rounds - rounds / 2);
                mean[at] += weight * multipliers[at];
                natural[at] += weight
                        * Math.max(
                                0,
                                costs[at]
                                        - shares[at] / problem.limits().get(at).valuePerCost())
                        / (1 - shares[at]);
            }
        }
        return new Balanced(start.factory().plan(start.margins(), mean), natural);
    }

    /** Coordinate ascent on the margins' lattice, with common random numbers for all points. */
    private CongestionMargins bestMargins(double[] aims) {
        Map<List<Integer>, Double> merits = new HashMap<>();
        ToDoubleFunction<List<Integer>> meritAt = point -> merits.size() >= MOST_MARGINS_TRIED
                        && !merits.containsKey(point)
                ? Double.NEGATIVE_INFINITY
                : merits.computeIfAbsent(
                        point,
                        unused -> merit(
                                tried(factory, CongestionMargins.at(point), found, episodes / 2 / MOST_MARGINS_TRIED, 0)
                                        .tally()
                                        .score(),
                                aims));
        List<Integer> best = CongestionMargins.ORIGIN;

        for (List<Integer> before = List.of();
                !best.equals(before) && !problem.processes().isEmpty(); ) {
            before = best;
            for (int margin : factory.margins()) {
                for (int direction : new int[] {1, -1}) {
                    for (List<Integer> next = moved(best, margin, direction);
                            meritAt.applyAsDouble(next) > meritAt.applyAsDouble(best);
                            next = moved(best, margin, direction)) {
                        best = next;
                    }
                }
            }
        }
        return CongestionMargins.at(best);
    }

    private static List<Integer> moved(List<Integer> point, int margin, int direction) {
        List<Integer> moved = new ArrayList<>(point);
        moved.set(
                margin,
                Math.max(
                        CongestionMargins.LOWEST_STEP,
                        Math.min(CongestionMargins.HIGHEST_STEP, point.get(margin) + direction)));
        return moved;
    }

    /** The Lagrangian at the dual's multipliers, with extra penalties for missing the aims. */
    private double merit(Score score, double[] aims) {
        double merit = score.objective();
        double missed = 0;
        for (int at = 0; at < aims.length; at++) {
            CostProfile profile = problem.limits().get(at).profile();
            double excess = score.costs()[at] - aims[at];
            merit -= found[at] * score.costs()[at];
            if (profile.rare()) {
                merit -= (EXCESS_WEIGHT - 1) * Math.max(unit, found[at]) * Math.max(0, excess);
            } else if (!profile.chargedByProcess()) {
                missed += found[at] * excess;
            }
        }
        return merit - MISS_WEIGHT * Math.abs(missed);
    }
}
