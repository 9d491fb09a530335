package org.nomarl.planning.internal.relaxation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.Limit;
import org.nomarl.env.Payload;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.models.internal.LastAttempt;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/** Tunes plans by simulation: first their hedges, and then each limit's multiplier. Every plan that is tried is a candidate to mix. */
public final class IndexPolicySearch {
    private static final int MOST_MARGINS_TRIED = 26;
    private static final int ROUNDS = 12;
    private static final int MOST_ROUNDS = 3 * ROUNDS;

    private static final double ROOM_STEP = 0.1;

    /** An outage beyond its aim counts so many times as much. */
    private static final double EXCESS = 3;

    /** A multiplier's first change, as a share. Throughput users tie at the bound's prices, so a little moves their packets far. */
    private static final double OUTAGE_STEP = 0.3;

    private static final double OTHER_STEP = 0.02;

    private static final double SAFEST_URGENCY = 12;

    /** A plan is kept as what makes it, since its tables are large. */
    public record Candidate(CongestionMargins margins, double[] multipliers, Tally tally) {}

    private final IndexPolicyFactory factory;
    private final ParallelSimulator trials;
    private final Problem problem;
    private final double[] found;
    private final double unit;
    private final long episodes;
    private final boolean noDropping;
    private final long seed;
    private final Consumer<Score> watcher;
    private final List<Candidate> candidates = new ArrayList<>();

    /** It plays about so many episodes in all. */
    public IndexPolicySearch(
            DualDescent.Found prices,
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
    }

    /** Whether plans that drop payloads on purpose are ruled out. */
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
        Mixture plan = factory.plan(candidate.margins(), candidate.multipliers());
        return noDropping ? LastAttempt.addTo(plan) : plan;
    }

    /** Not counting those that make room. */
    public static int plans() {
        return MOST_MARGINS_TRIED + ROUNDS + 1;
    }

    private Candidate tried(CongestionMargins margins, double[] multipliers, long count, long stream) {
        Candidate candidate = new Candidate(
                margins,
                multipliers.clone(),
                trials.play(factory.plan(margins, multipliers), Math.max(8, count), Seeds.derive(seed, stream)));
        watcher.accept(candidate.tally().score());
        return candidate;
    }

    /** The last candidate is the safest. */
    public List<Candidate> run(double[] aims) {
        CongestionMargins margins = bestMargins(aims);
        double[] multipliers = found.clone();
        double[] steps = new double[found.length];
        for (int round = 0; round < ROUNDS; round++) {
            candidates.add(tried(margins, multipliers, episodes / 2 / ROUNDS, 1 + round));
            Score score = candidates.get(round).tally().cautiousScore();
            double[] costs = score.costs();
            double[] targets = ScoreFigures.balancedAims(problem, costs, aims);
            List<Payload> dropped = noDropping ? Dropping.dropped(problem, score) : List.of();
            for (int at = 0; at < costs.length; at++) {
                Limit limit = problem.limits().get(at);
                boolean over =
                        costs[at] > targets[at] || dropped.stream().anyMatch(payload -> payload.user() == limit.user());
                steps[at] = (over ? 1 : -1)
                        * (round == 0
                                ? (limit.countsEvents() ? OUTAGE_STEP : OTHER_STEP)
                                : Math.abs(steps[at]) * (over == steps[at] > 0 ? 1.3 : 0.5));
                // Much of an outage's allowance is better spent on giving up than on a lower multiplier.
                double least = limit.countsEvents() ? Math.min(found[at], 1.1 * found[at] / margins.urgency()) : 0;
                multipliers[at] = Math.max(least, stepped(limit, multipliers[at], steps[at]));
            }
        }
        double[] safest = IntStream.range(0, found.length)
                .mapToDouble(at -> problem.limits().get(at).countsEvents()
                        ? Math.max(multipliers[at], unit)
                        : 1.3 * multipliers[at])
                .toArray();
        candidates.add(tried(
                new CongestionMargins(
                        margins.latePremium() + 0.05,
                        (1 + 2 * margins.blockingProbability()) / 3,
                        SAFEST_URGENCY,
                        margins.caution()),
                safest,
                episodes / 2 / ROUNDS,
                0));
        return candidates;
    }

    private double stepped(Limit limit, double multiplier, double step) {
        double floor = limit.kind() == Limit.Kind.THROUGHPUT ? Math.abs(limit.valuePerCost()) : unit / 4;
        return Math.max(0, (multiplier + floor) * Math.exp(step) - floor);
    }

    /**
     * Adds to a run's candidates until some mixture meets these aims, where limits that count no events stand in the way. Users that tie take turns at getting nearly all, so steps that halve stall.
     * These keep their size, and then the plans meet the aims on average.
     */
    List<Candidate> withRoom(double[] aims) {
        CongestionMargins safe = candidates.get(ROUNDS).margins();
        double[] multipliers = candidates.get(ROUNDS).multipliers().clone();
        for (int round = ROUNDS; round < MOST_ROUNDS && !canMix(aims); round++) {
            double[] costs = candidates.get(round).tally().cautiousScore().costs();
            for (int at = 0; at < costs.length; at++) {
                Limit limit = problem.limits().get(at);
                if (!limit.countsEvents()) {
                    double swing = Math.sqrt(StatUtils.variance(costs(at))) + Math.abs(costs[at] - aims[at]);
                    multipliers[at] = stepped(
                            limit, multipliers[at], swing == 0 ? 0 : ROOM_STEP * (costs[at] - aims[at]) / swing);
                }
            }
            candidates.add(tried(safe, multipliers, episodes / 2 / ROUNDS, 1 + round));
        }
        return candidates;
    }

    private double[] costs(int limit) {
        return candidates.stream()
                .mapToDouble(candidate -> candidate.tally().cautiousScore().costs()[limit])
                .toArray();
    }

    /** An outage need be no lower than the safest plan's, since a tight limit is too small for these episodes to show. */
    private boolean canMix(double[] aims) {
        double[] reachable = IntStream.range(0, aims.length)
                .mapToDouble(at ->
                        problem.limits().get(at).countsEvents() ? Math.max(aims[at], costs(at)[ROUNDS]) : aims[at])
                .toArray();
        return MixtureProgram.solve(
                        candidates.stream()
                                .map(candidate -> candidate.tally().cautiousScore())
                                .toList(),
                        reachable)
                .feasible();
    }

    /** Moves one hedge at a time while that pays, on the same episodes throughout. */
    private CongestionMargins bestMargins(double[] aims) {
        Map<List<Integer>, Double> marginalValues = new HashMap<>();
        ToDoubleFunction<List<Integer>> worth =
                places -> marginalValues.size() >= MOST_MARGINS_TRIED && !marginalValues.containsKey(places)
                        ? Double.NEGATIVE_INFINITY
                        : marginalValues.computeIfAbsent(
                                places,
                                unused -> worth(
                                        tried(CongestionMargins.at(places), found, episodes / 2 / MOST_MARGINS_TRIED, 0)
                                                .tally()
                                                .score(),
                                        aims));
        List<Integer> best = CongestionMargins.FIRST;
        for (List<Integer> before = List.of();
                !best.equals(before) && !problem.reliable().isEmpty(); ) {
            before = best;
            for (int hedge : factory.margins()) {
                for (int direction : new int[] {1, -1}) {
                    for (List<Integer> next = moved(best, hedge, direction);
                            worth.applyAsDouble(next) > worth.applyAsDouble(best);
                            next = moved(best, hedge, direction)) {
                        best = next;
                    }
                }
            }
        }
        return CongestionMargins.at(best);
    }

    private static List<Integer> moved(List<Integer> places, int hedge, int direction) {
        List<Integer> moved = new ArrayList<>(places);
        moved.set(
                hedge, Math.max(0, Math.min(CongestionMargins.STEPS[hedge].length - 1, places.get(hedge) + direction)));
        return moved;
    }

    private double worth(Score score, double[] aims) {
        double worth = score.throughput();
        for (int at = 0; at < aims.length; at++) {
            double excess = problem.limits().get(at).countsEvents() ? Math.max(0, score.costs()[at] - aims[at]) : 0;
            worth -= found[at] * score.costs()[at] + (EXCESS - 1) * Math.max(unit, found[at]) * excess;
        }
        return worth;
    }
}
