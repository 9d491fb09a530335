package org.nomarl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Interruption;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.mixing.MixtureProgram;
import org.nomarl.planning.internal.pass.BackwardPass;
import org.nomarl.planning.internal.pass.Prices;

/** Narrows limits that cannot all be met down to a {@link Conflict}, by column generation on the costs alone. */
final class ConflictSearch {
    private static final int MOST_PASSES = 500;

    private final Problem problem;
    private final BackwardPass pass;
    private final double gap;
    private final List<Score> scores = new ArrayList<>();

    /** It stops lowering a cost once it is within this share of the least. */
    ConflictSearch(Problem problem, BackwardPass pass, double gap) {
        this.problem = problem;
        this.pass = pass;
        this.gap = gap;
    }

    Conflict find() {
        double[] bounds = problem.limitBounds();
        for (int limit = 0; limit < bounds.length; limit++) {
            scores.add(safest(new double[bounds.length], limit));
            if (scores.get(limit).costs()[limit] > bounds[limit] * (1 + 1e-9)) {
                return new Conflict(
                        new int[] {limit}, new double[] {scores.get(limit).costs()[limit]}, besideAll(limit));
            }
        }
        // A bound of 1 is no limit. Each one that the conflict can do without is lifted for good.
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

    private Score safest(double[] multipliers, int lowered) {
        Interruption.check();
        double[] prices = multipliers.clone();
        if (lowered >= 0) {
            prices[lowered] += 1;
        }
        return pass.score(new Prices(0, prices));
    }

    /** The least of one cost within these bounds, or 0 for none in particular; NaN if they cannot be kept. */
    private double least(double[] bounds, int lowered) {
        Function<Score, Score> column = score -> new Score(lowered < 0 ? 0 : -score.costs()[lowered], score.costs());
        MixtureProgram program = new MixtureProgram(bounds);
        scores.stream().map(column).forEach(program::add);
        for (int passes = 0; ; passes++) {
            MixtureProgram.Weighting weighting = program.solve();
            double[] costs = Score.mix(scores, weighting.weights()).costs();
            int aim = weighting.feasible() ? lowered : -1;
            if (weighting.feasible() && lowered < 0) {
                return 0;
            }
            Score better = safest(weighting.multipliers(), aim);
            ToDoubleFunction<double[]> priced =
                    own -> MathArrays.linearCombination(weighting.multipliers(), own) + (aim < 0 ? 0 : own[aim]);
            if (passes == MOST_PASSES
                    || priced.applyAsDouble(better.costs()) >= priced.applyAsDouble(costs) * (1 - gap)) {
                return aim < 0 ? Double.NaN : costs[aim];
            }
            scores.add(better);
            program.add(column.apply(better));
        }
    }
}
