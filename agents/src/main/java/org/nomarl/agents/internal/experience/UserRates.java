package org.nomarl.agents.internal.experience;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.models.internal.cells.Chain;
import org.nomarl.models.internal.cells.Moves;
import org.nomarl.models.internal.cells.UserGrid;

/** One weighting of a user's counts: the chance that each transmission is missed. */
public final class UserRates {

    /** Along a continuous feature, the places next door count as at most this many tries. */
    private static final double BORROWED_TRIES = 16;

    /** A narrower record overrules a wider one once it has, or should have, about this many of the rarer outcome. */
    private static final double OVERRULING = 3;

    private final UserGrid cells;
    private final int user;
    private final UserCounts counts;
    private final boolean late;
    private final Weighting weighting;
    private final int[][] neighbours;
    private final Moves moves;
    private final double[][] broad;
    private final double[][] byPlace;

    UserRates(UserGrid cells, int user, UserCounts counts, boolean late, Weighting weighting) {
        this.cells = cells;
        this.user = user;
        this.counts = counts;
        this.late = late;
        this.weighting = weighting;
        neighbours = IntStream.range(0, counts.places)
                .mapToObj(place -> cells.neighbours(user, place))
                .toArray(int[][]::new);
        moves = Moves.of(counts.places, (place, entries) -> {
            double[] weights =
                    Arrays.stream(counts.moves[place]).map(weighting::weight).toArray();
            double total = StatUtils.sum(weights);
            for (int next = 0; next < counts.places; next++) {
                entries.add(next, total > 0 ? weights[next] / total : next == place ? 1 : 0);
            }
        });
        broad = new double[cells.kindCount(user)][0];
        byPlace = new double[broad.length][0];
    }

    /** By the place that tells most about a slot: the next one where reports are late. */
    private double[] broad(int kind) {
        if (broad[kind].length == 0) {
            UserCounts.Outcomes outcomes = late ? counts.byNextPlace : counts.byPlace;
            broad[kind] = new double[counts.places];
            for (int place = 0; kind > 0 && place < counts.places; place++) {
                double tries = 0;
                double misses = 0;
                for (int neighbour : neighbours[place]) {
                    tries += outcomes.tries(kind, neighbour);
                    misses += outcomes.misses(kind, neighbour);
                }
                double share = Math.min(0.5, BORROWED_TRIES / (tries + 1));
                broad[kind][place] = weighting.missRate(
                        outcomes.misses(kind, place) + share * misses, outcomes.tries(kind, place) + share * tries);
            }
        }
        return broad[kind];
    }

    private static double refined(double rate, double misses, double tries) {
        double weight = OVERRULING / Math.max(1e-9, Math.min(rate, 1 - rate));
        return (misses + weight * rate) / (tries + weight);
    }

    private double onMove(int kind, int place, int next) {
        if (!late) {
            return broad(kind)[place];
        }
        long record = counts.onMove(kind, place, next);
        return refined(broad(kind)[next], UserCounts.misses(record), UserCounts.tries(record));
    }

    private double inPlace(int kind, int place) {
        if (late && byPlace[kind].length == 0) {
            double[] sums = new double[counts.places];
            IntStream.range(0, sums.length)
                    .forEach(from ->
                            moves.list(from, (next, chance) -> sums[from] += chance * onMove(kind, from, next)));
            byPlace[kind] = sums;
        }
        return Math.min(1, (late ? byPlace[kind] : broad(kind))[place]);
    }

    /** The chance of a miss in a cell, given the place that the user moves to. What the history holds shifts its odds. */
    public double miss(int kind, int cell, int next) {
        int place = cell / cells.memories();
        double miss = onMove(kind, place, next);
        if (cells.memories() == 1 || kind == 0) {
            return miss;
        }
        double usual = inPlace(kind, place);
        double remembered = refined(usual, counts.byCell.misses(kind, cell), counts.byCell.tries(kind, cell));
        return remembered > usual
                ? 1 - (1 - miss) * (1 - remembered) / (1 - usual)
                : miss * remembered / Math.max(Double.MIN_NORMAL, usual);
    }

    /** The chances of an acknowledgement together with each band of the next place, at {@code cell * bands + band}. */
    public float[] deliveries(int kind, int bands, IntBinaryOperator bandOfMove) {
        double[] shares = new double[counts.places * cells.memories() * bands];
        IntStream.range(0, shares.length / bands).forEach(cell -> {
            int place = cell / cells.memories();
            if (late) {
                moves.list(
                        place,
                        (next, chance) ->
                                shares[cell * bands + (bands == 1 ? 0 : bandOfMove.applyAsInt(place, next))] +=
                                        chance * (1 - miss(kind, cell, next)));
            } else {
                shares[cell] = 1 - miss(kind, cell, place);
            }
        });
        float[] rounded = new float[shares.length];
        IntStream.range(0, shares.length).forEach(at -> rounded[at] = (float) shares[at]);
        return rounded;
    }

    Chain chain() {
        List<Integer> kinds = IntStream.range(0, broad.length).boxed().toList();
        if (cells.memories() == 1) {
            return late
                    ? Chain.telling(
                            moves,
                            kinds.stream().map(kind -> outcomes(kind, 0, false)).toList())
                    : Chain.plain(moves, kinds.stream().map(this::broad).toArray(double[][]::new));
        }
        int[] grades = cells.history().grades();
        IntUnaryOperator grade = kind -> kind == 0 ? 0 : grades[cells.transmission(user, kind)];
        List<Moves> missed = kinds.stream()
                .map(kind -> outcomes(kind, grade.applyAsInt(kind), false))
                .toList();
        List<Moves> steered = kinds.stream()
                .map(kind -> outcomes(kind, grade.applyAsInt(kind), true))
                .toList();
        return new Chain(steered.get(0), missed.stream().map(Moves::rowSums).toArray(double[][]::new), missed, steered);
    }

    private Moves outcomes(int kind, int grade, boolean acknowledgedToo) {
        int memories = cells.memories();
        return Moves.of(
                counts.places * memories,
                (cell, entries) -> moves.list(cell / memories, (next, chance) -> {
                    double miss = miss(kind, cell, next);
                    entries.add(next * memories + cells.memoryAfter(cell % memories, grade, false), chance * miss);
                    entries.add(
                            next * memories + cells.memoryAfter(cell % memories, grade, true),
                            acknowledgedToo ? chance * (1 - miss) : 0);
                }));
    }
}
