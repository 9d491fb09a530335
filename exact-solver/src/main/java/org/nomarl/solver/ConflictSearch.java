package org.nomarl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Interruption;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.mixing.ColumnGeneration;
import org.nomarl.planning.internal.mixing.MixtureProgram;
import org.nomarl.planning.internal.pass.BackwardPass;
import org.nomarl.planning.internal.pass.Prices;

/** Finds a {@link Conflict} by a deletion filter (Chinneck and Dravnieks, 1991), with column generation as its test. */
final class ConflictSearch {
    private static final int MOST_PASSES = 500;

    private record Found(Score score) implements ColumnGeneration.Column {}

    private final Problem problem;
    private final BackwardPass pass;
    private final double gap;
    private final List<Score> scores = new ArrayList<>();

    /** Minimising a cost stops once a new policy improves it by less than the share {@code gap}. */
    ConflictSearch(Problem problem, BackwardPass pass, double gap) {
        this.problem = problem;
        this.pass = pass;
        this.gap = gap;
    }

    Conflict find() {
        double[] bounds = problem.limitBounds();
        for (int limit = 0; limit < bounds.length; limit++) {
            safest(new double[bounds.length], limit);
            if (scores.get(limit).costs()[limit] > bounds[limit] * (1 + 1e-9)) {
                return new Conflict(
                        new int[] {limit}, new double[] {scores.get(limit).costs()[limit]}, besideAll(limit));
            }
        }
        // A bound of 1 removes a limit. Each limit stays removed if the rest are still infeasible without it.
        for (int limit = 0; limit < bounds.length; limit++) {
            double[] lifted = lifted(bounds, limit);
            bounds = Double.isNaN(least(lifted, -1)) ? lifted : bounds;
        }
        double[] kept = bounds;
        int[] limits =
                IntStream.range(0, kept.length).filter(limit -> kept[limit] < 1).toArray();
        return new Conflict(
                limits,
                Arrays.stream(limits)
                        .mapToDouble(limit -> least(lifted(kept, limit), limit))
                        .toArray(),
                besideAll(limits));
    }

    private double[] besideAll(int... limits) {
        return Arrays.stream(limits)
                .mapToDouble(limit -> least(lifted(problem.limitBounds(), limit), limit))
                .toArray();
    }

    private static double[] lifted(double[] bounds, int limit) {
        double[] lifted = bounds.clone();
        lifted[limit] = 1;
        return lifted;
    }

    /** Minimises Σ λ · cost with 1 added to the λ of {@code lowered}, and keeps the score for later searches. */
    private Score safest(double[] multipliers, int lowered) {
        Interruption.check();
        double[] prices = multipliers.clone();
        if (lowered >= 0) {
            prices[lowered] += 1;
        }
        scores.add(pass.score(new Prices(0, prices)));
        return scores.get(scores.size() - 1);
    }

    /** The least cost of limit {@code lowered} within the bounds, or 0 if {@code lowered} is -1; NaN if infeasible. */
    private double least(double[] bounds, int lowered) {
        // The master problem maximises, so the lowered cost is its reward, negated.
        Function<Score, Found> column =
                score -> new Found(new Score(lowered < 0 ? 0 : -score.costs()[lowered], score.costs()));
        ColumnGeneration<Found> columns = new ColumnGeneration<>(
                new MixtureProgram(bounds),
                asked -> asked.stream()
                        .map(prices ->
                                column.apply(safest(prices.multipliers(), prices.rewardWeight() > 0 ? lowered : -1)))
                        .toList());
        scores.stream().map(column).forEach(columns::add);
        if (!columns.reachFeasibility(gap, MOST_PASSES)) {
            return Double.NaN;
        }
        columns.improve(gap, lowered < 0 ? 0 : MOST_PASSES);
        return lowered < 0 ? 0 : columns.score().costs()[lowered];
    }
}
