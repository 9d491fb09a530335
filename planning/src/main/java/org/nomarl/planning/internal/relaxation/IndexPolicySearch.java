package org.nomarl.planning.internal.relaxation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.models.internal.LastAttempt;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.mixing.ColumnGeneration;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/**
 * Tunes index policies by simulation: first the congestion margins, by coordinate ascent, and then the multipliers. The
 * policies of the second stage are the candidates from which a mixture is made.
 */
public final class IndexPolicySearch {
    private static final int MOST_MARGINS_TRIED = 26;
    private static final int ROUNDS = 12;
    private static final int MOST_ROUNDS = 3 * ROUNDS;

    /** Column generation's first trust region, as a factor on multipliers. It grows while new columns do not help. */
    private static final double FIRST_REACH = 1.1;

    private static final double LARGEST_REACH = 3;

    /** When margins are compared, outage above its aim is penalised at about this multiple of its multiplier. */
    private static final double EXCESS_WEIGHT = 3;

    /** First steps in a multiplier's logarithm. Throughput users tie at the dual optimum, so theirs must be small. */
    private static final double OUTAGE_STEP = 0.3;

    private static final double OTHER_STEP = 0.02;

    private static final double SAFEST_URGENCY = 12;

    /** A simulated policy. Only its parameters are kept, because its tables are large. */
    public record Candidate(CongestionMargins margins, double[] multipliers, Tally tally) {
        /** The sample means under Jeffreys' prior, so that an unseen outage does not count as impossible. */
        public Score score() {
            return tally.posteriorMeanScore();
        }
    }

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
        Mixture policy = factory.plan(candidate.margins(), candidate.multipliers());
        return noDropping ? LastAttempt.addTo(policy) : policy;
    }

    /** The most policies that {@link #run} simulates. Column generation may add more. */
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

    /** Tunes towards the target costs {@code aims}. Returns a candidate per round, and last a very safe one. */
    public List<Candidate> run(double[] aims) {
        CongestionMargins margins = bestMargins(aims);
        double[] multipliers = found.clone();
        double[] steps = new double[found.length];
        for (int round = 0; round < ROUNDS; round++) {
            candidates.add(tried(margins, multipliers, episodes / 2 / ROUNDS, 1 + round));
            Score score = candidates.get(round).tally().posteriorMeanScore();
            double[] costs = score.costs();
            double[] targets = ScoreFigures.balancedAims(problem, score, aims);
            List<UserProcess> dropped = noDropping ? Dropping.dropped(problem, score) : List.of();
            for (int at = 0; at < costs.length; at++) {
                Limit limit = problem.limits().get(at);
                boolean over =
                        costs[at] > targets[at] || dropped.stream().anyMatch(process -> process.user() == limit.user());
                // As in Rprop, a step grows while its sign holds, and halves when the sign flips.
                steps[at] = (over ? 1 : -1)
                        * (round == 0
                                ? (limit.profile().chargedByProcess() ? OUTAGE_STEP : OTHER_STEP)
                                : Math.abs(steps[at]) * (over == steps[at] > 0 ? 1.3 : 0.5));
                // Spare outage earns more when spent on giving up, so outage multipliers have a floor.
                double least = limit.profile().rare() ? Math.min(found[at], 1.1 * found[at] / margins.urgency()) : 0;
                multipliers[at] = Math.max(least, stepped(limit, multipliers[at], steps[at]));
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
        return Math.max(0, (multiplier + scale(limit)) * Math.exp(step) - scale(limit));
    }

    /** A multiplier's typical size: the one that doubles a packet's reward, or else a quarter of the price unit. */
    private double scale(Limit limit) {
        double perPacket = limit.profile().perPacket();
        return perPacket != 0
                ? problem.weightScale() / Math.abs(perPacket)
                : unit * problem.deliveriesPerCost(limit) / 4;
    }

    /**
     * Adds candidates by column generation until some mixture meets these aims. Throughput users that tie get nearly
     * all or nearly nothing from any one policy, so only a mixture can share the packets among them.
     */
    List<Candidate> generateColumns(double[] aims) {
        Candidate safest = safest();
        // These episodes are too few to resolve a tight outage limit, so matching the safest policy is enough.
        double[] reachable = IntStream.range(0, aims.length)
                .mapToDouble(at -> problem.limits().get(at).profile().rare()
                        ? Math.max(aims[at], safest.score().costs()[at])
                        : aims[at])
                .toArray();
        double[] scales = problem.limits().stream().mapToDouble(this::scale).toArray();
        MixtureProgram master = new MixtureProgram(reachable);
        MixtureProgram.Weighting weighting =
                master.over(candidates.stream().map(Candidate::score).toList());
        for (double reach = FIRST_REACH; candidates.size() <= MOST_ROUNDS && !weighting.feasible(); ) {
            double[] multipliers =
                    new ColumnGeneration.Box(safest.multipliers(), scales, reach).multipliers(weighting, reachable);
            Candidate column = tried(safest.margins(), multipliers, episodes / 2 / ROUNDS, candidates.size());
            candidates.add(column);
            double excess = weighting.excess();
            weighting = master.over(List.of(column.score()));
            reach = weighting.excess() < 0.9 * excess ? reach : Math.min(LARGEST_REACH, Math.pow(reach, 1.5));
        }
        return candidates;
    }

    /** Coordinate ascent on the margins' lattice, with common random numbers for all points. */
    private CongestionMargins bestMargins(double[] aims) {
        Map<List<Integer>, Double> merits = new HashMap<>();
        ToDoubleFunction<List<Integer>> meritAt =
                point -> merits.size() >= MOST_MARGINS_TRIED && !merits.containsKey(point)
                        ? Double.NEGATIVE_INFINITY
                        : merits.computeIfAbsent(
                                point,
                                unused -> merit(
                                        tried(CongestionMargins.at(point), found, episodes / 2 / MOST_MARGINS_TRIED, 0)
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

    /** The Lagrangian at the dual's multipliers, with an extra penalty on outage above its aim. */
    private double merit(Score score, double[] aims) {
        double merit = score.objective();
        for (int at = 0; at < aims.length; at++) {
            double excess = problem.limits().get(at).profile().rare() ? Math.max(0, score.costs()[at] - aims[at]) : 0;
            merit -= found[at] * score.costs()[at] + (EXCESS_WEIGHT - 1) * Math.max(unit, found[at]) * excess;
        }
        return merit;
    }

    /** The candidate that {@link #run} tries last, at the highest multipliers. */
    Candidate safest() {
        return candidates.get(ROUNDS);
    }
}
