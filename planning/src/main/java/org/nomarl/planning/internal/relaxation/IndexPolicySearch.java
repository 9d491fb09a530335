package org.nomarl.planning.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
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
    private static final int FEWEST_COLUMNS = 30;
    private static final int COLUMNS_PER_LIMIT = 3;

    /** The most episodes of column generation, and those of the final mixture's members, as multiples of the search's. */
    private static final long COLUMN_SHARE = 2;

    private static final double MEMBERS_SHARE = 0.4;

    /** Column generation ends within this share of the bound, or after {@code PATIENCE} columns gain under {@code LEAST_GAIN} of it. */
    private static final double NEAR_ENOUGH = 0.015;

    private static final int PATIENCE = 10;
    private static final double LEAST_GAIN = 0.002;
    /** Giving up has a known probability and needs no margin, so it wins a tie with a policy that loses as much by itself. */
    private static final double PREFERENCE_FOR_GIVING_UP = 1.2;

    /** Ranks every mixture that breaks a limit below every one that keeps them. */
    private static final double FAR_BELOW = 1e9;

    /** A candidate with fewer outages than this cannot be told from one that has none. */
    private static final double UNRESOLVED_OUTAGES = 4;

    /** The standard deviations, taken in turn, by which the multipliers' logarithms are moved while no column helps. */
    private static final double[] JITTERS = {0.5, 0.02, 0.15};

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
    public record Candidate(IndexPolicyFactory factory, CongestionMargins margins, double[] multipliers, Tally tally) {
        Mixture plan() {
            return factory.plan(margins, multipliers);
        }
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
    private final double bound;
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
        bound = prices.bound();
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
        Mixture policy = candidate.plan();
        return noDropping ? LastAttempt.addTo(policy) : policy;
    }

    /** The most policies that {@link #run} simulates. Column generation may add more. */
    public static int plans() {
        return MOST_MARGINS_TRIED + ROUNDS + 1;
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
        double[] steps = new double[found.length];
        for (int round = 0; round < ROUNDS; round++) {
            candidates.add(tried(factory, margins, multipliers, episodes / 2 / ROUNDS, 1 + round));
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
                factory,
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
     * Adds candidates by column generation, until a mixture keeps these aims and is near the bound or stops improving.
     * At the best multipliers many choices tie, such as who gets the packets or whether they are worth their energy. Any
     * one policy takes one side, so only a mixture can strike the balance.
     *
     * @param gains by limit, the objective that a unit of unused cost will still earn by giving up
     */
    List<Candidate> generateColumns(double[] aims, double[] gains) {
        Candidate safest = safest();
        // These episodes are too few to resolve a tight outage limit, so matching the safest policy is enough.
        double[] reachable = IntStream.range(0, aims.length)
                .mapToDouble(at -> problem.limits().get(at).profile().rare()
                        ? Math.max(
                                aims[at],
                                Math.min(
                                        safest.score().costs()[at],
                                        UNRESOLVED_OUTAGES / safest.tally().episodes()))
                        : aims[at])
                .toArray();
        double[] scales = problem.limits().stream().mapToDouble(this::scale).toArray();
        CongestionMargins tuned = candidates.get(0).margins();
        NormalizedGaussianSampler noise = ZigguratSampler.NormalizedGaussian.of(Seeds.stream(seed, 1));
        int most = FEWEST_COLUMNS + COLUMNS_PER_LIMIT * aims.length;
        double reach = FIRST_REACH;
        double best = Double.NEGATIVE_INFINITY;
        for (int column = 0, idle = 0; column < most; column++) {
            MixtureProgram.Weighting weighting = mix(candidates, reachable, gains);
            double value = weighting.feasible() ? value(weighting, reachable, gains) : -weighting.excess() - FAR_BELOW;
            boolean improved =
                    value > best + (weighting.feasible() ? LEAST_GAIN * Math.abs(bound) : 0.1 * weighting.excess());
            idle = improved ? 0 : idle + 1;
            best = improved ? value : best;
            reach = improved ? reach : Math.min(LARGEST_REACH, Math.pow(reach, 1.5));
            if (weighting.feasible()
                    && (problem.objective().isConstant()
                            || idle >= PATIENCE
                            || value >= bound - NEAR_ENOUGH * Math.abs(bound))) {
                if (!measureAgain(weighting, column)) {
                    break;
                }
                continue;
            }
            double[] duals = weighting.multipliers();
            boolean[] slack = new boolean[duals.length];
            for (int at = 0; at < duals.length; at++) {
                slack[at] = duals[at] == 0;
                duals[at] += weighting.feasible() ? gains[at] : 0;
            }
            double[] multipliers = new ColumnGeneration.Box(found, scales, reach).multipliers(weighting, reachable);
            // The policies only approximate the best response, so the same multipliers would give the same column.
            double spread = idle == 0 ? 0 : JITTERS[idle % JITTERS.length];
            // Giving up will spend a slack outage limit, so its multiplier stays.
            Arrays.setAll(
                    multipliers,
                    at -> slack[at] && gains[at] > 0
                            ? found[at]
                            : stepped(problem.limits().get(at), multipliers[at], spread * noise.sample()));
            candidates.add(tried(
                    factory.repriced(multipliers, Seeds.derive(seed, column, 1)),
                    idle % 4 == 3 ? CongestionMargins.NONE : tuned,
                    multipliers,
                    episodes * COLUMN_SHARE / most,
                    candidates.size()));
        }
        return candidates;
    }

    /** The best mixture within the aims. Outage is charged at the {@code gains}, as giving up could have used it. */
    static MixtureProgram.Weighting mix(List<Candidate> among, double[] aims, double[] gains) {
        return MixtureProgram.solve(
                among.stream()
                        .map(Candidate::score)
                        .map(score -> new Score(
                                score.objective() - PREFERENCE_FOR_GIVING_UP * earned(gains, score.costs()),
                                score.costs()))
                        .toList(),
                aims);
    }

    private double value(MixtureProgram.Weighting weighting, double[] aims, double[] gains) {
        Score mixed = Score.mix(candidates.stream().map(Candidate::score).toList(), weighting.weights());
        return mixed.objective() + earned(gains, MathArrays.ebeSubtract(aims, mixed.costs()));
    }

    /** What these costs would earn if they were spent on giving up. A scenario may have no limit at all. */
    private static double earned(double[] gains, double[] costs) {
        return gains.length == 0 ? 0 : MathArrays.linearCombination(gains, costs);
    }

    /** A mixture favours candidates that were lucky, so its members get more episodes. Returns whether any did. */
    private boolean measureAgain(MixtureProgram.Weighting weighting, int stream) {
        boolean any = false;
        for (int at = 0; at < candidates.size(); at++) {
            Candidate member = candidates.get(at);
            long wanted = (long) (MEMBERS_SHARE * episodes * weighting.weights()[at]);
            if (2 * member.tally().episodes() < wanted) {
                member.tally()
                        .add(trials.play(
                                member.plan(), wanted - member.tally().episodes(), Seeds.derive(seed, stream, at, 2)));
                any = true;
            }
        }
        return any;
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
