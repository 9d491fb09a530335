package org.nomarl.planning.internal.relaxation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.CostProfile;
import org.nomarl.models.Score;

/** Coordinate ascent on the lattice of {@link CongestionMargins}. */
final class MarginSearch {
    /**
     * Missing the throughput floors and the energy limit, on either side, is penalised at this share of its price. The
     * Lagrangian alone is blind to it, and margins that miss by much leave the multipliers far to go.
     */
    private static final double MISS_WEIGHT = 0.5;

    /** When margins are compared, outage above its aim is penalised at about this multiple of its multiplier. */
    private static final double EXCESS_WEIGHT = 3;

    private static final int BLOCKING = 1;

    /** Under heavy load, blocking makes users act early at less cost than the premium, but neither step helps alone. */
    private static final int[] LESS_PREMIUM_MORE_BLOCKING = {-1, 1, 0, 0};

    private final Problem problem;
    private final IndexPolicyFactory factory;
    private final double unit;

    MarginSearch(Problem problem, IndexPolicyFactory factory, double unit) {
        this.problem = problem;
        this.factory = factory;
        this.unit = unit;
    }

    /** The best of at most {@code tries} points. {@code playing} should use common random numbers for all of them. */
    CongestionMargins ascend(
            int tries, Function<CongestionMargins, Score> playing, double[] multipliers, double[] aims) {
        Map<List<Integer>, Double> merits = new HashMap<>();
        ToDoubleFunction<List<Integer>> meritAt = point -> merits.size() >= tries && !merits.containsKey(point)
                ? Double.NEGATIVE_INFINITY
                : merits.computeIfAbsent(
                        point, unused -> merit(playing.apply(CongestionMargins.at(point)), multipliers, aims));
        List<Integer> best = CongestionMargins.ORIGIN;
        for (List<Integer> before = List.of();
                !best.equals(before) && !problem.processes().isEmpty(); ) {
            before = best;
            for (int margin : factory.margins()) {
                for (int direction : new int[] {1, -1}) {
                    best = climbed(best, moves(margin, direction), meritAt);
                }
            }
        }
        return CongestionMargins.at(best);
    }

    /** A step along one margin. Trading premium for blocking helps only at some urgencies, so it is tried before each step. */
    private List<int[]> moves(int margin, int direction) {
        int[] step = new int[CongestionMargins.ORIGIN.size()];
        step[margin] = direction;
        return ArrayUtils.contains(factory.margins(), BLOCKING)
                ? List.of(LESS_PREMIUM_MORE_BLOCKING, step)
                : List.of(step);
    }

    /** Takes the first of the moves that helps, until none does. */
    private static List<Integer> climbed(
            List<Integer> point, List<int[]> moves, ToDoubleFunction<List<Integer>> meritAt) {
        return moves.stream()
                .map(move -> moved(point, move))
                .filter(next -> meritAt.applyAsDouble(next) > meritAt.applyAsDouble(point))
                .findFirst()
                .map(next -> climbed(next, moves, meritAt))
                .orElse(point);
    }

    private static List<Integer> moved(List<Integer> point, int[] move) {
        return IntStream.range(0, move.length)
                .mapToObj(at -> Math.max(
                        CongestionMargins.LOWEST_STEP,
                        Math.min(CongestionMargins.HIGHEST_STEP, point.get(at) + move[at])))
                .toList();
    }

    /** The Lagrangian, with extra penalties for missing the aims. */
    private double merit(Score score, double[] multipliers, double[] aims) {
        double merit = score.objective();
        double missed = 0;
        for (int at = 0; at < aims.length; at++) {
            CostProfile profile = problem.limits().get(at).profile();
            double excess = score.costs()[at] - aims[at];
            merit -= multipliers[at] * score.costs()[at];
            if (profile.rare()) {
                merit -= (EXCESS_WEIGHT - 1) * Math.max(unit, multipliers[at]) * Math.max(0, excess);
            } else if (!profile.chargedByProcess()) {
                missed += multipliers[at] * excess;
            }
        }
        return merit - MISS_WEIGHT * Math.abs(missed);
    }
}
