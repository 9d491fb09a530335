package org.nomarl.solver;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.planning.internal.mixing.ColumnGeneration;
import org.nomarl.planning.internal.mixing.MixtureProgram;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.pass.BackwardPass;
import org.nomarl.planning.internal.pass.ForwardPass;
import org.nomarl.planning.internal.pass.Prices;

/**
 * Column generation whose oracle is the exact backward pass, so that each pass also evaluates the dual function f(λ).
 * To save memory a column keeps only its multipliers, and its policy is recomputed if the answer uses it.
 */
final class ColumnPool {
    private static final int MOST_FEASIBILITY_PASSES = 2_000;
    private static final double FEASIBILITY_TOLERANCE = 1e-9;

    /** Added to each λ · bound when no reward can be earned, so that a tie never drops a payload. */
    private static final double TIE_BREAK = 1e-9;

    private final Problem problem;
    private final FeatureGrid grid;
    private final AckModel model;
    private final PairedPasses passes;
    private final ColumnGeneration<PairedPasses.Column> columns;
    private final double[] bounds;
    private double dualBound;
    private double[] bestMultipliers;

    /** The mixture's costs must stay within {@code bounds}, which are usually the problem's own. */
    ColumnPool(AckModel model, FeatureGrid grid, PairedPasses passes, double[] bounds) {
        this.grid = grid;
        this.model = model;
        this.passes = passes;
        this.bounds = bounds;
        problem = model.problem();
        columns = new ColumnGeneration<>(new MixtureProgram(bounds), passes);
        bestMultipliers = new double[bounds.length];
        // With several limits, starting from a policy that only minimises costs usually makes phase one needless.
        Prices boldest = Prices.of(bestMultipliers);
        List<PairedPasses.Column> first =
                bounds.length > 1 ? columns.generate(boldest, safest(bestMultipliers, 1)) : columns.generate(boldest);
        dualBound = first.get(0).score().objective();
    }

    /** Prices that ignore the reward: each of these multipliers plus {@code weight} divided by its limit's bound. */
    private Prices safest(double[] multipliers, double weight) {
        return new Prices(
                0,
                IntStream.range(0, multipliers.length)
                        .mapToDouble(at -> multipliers[at]
                                + weight / Math.max(problem.limits().get(at).bound(), 1e-12))
                        .toArray());
    }

    /** Adds a column for each set of multipliers, updates the dual bound and returns the first column's score. */
    Score tryMultipliers(double[]... multipliers) {
        List<PairedPasses.Column> found = columns.generate(
                Arrays.stream(multipliers).map(own -> Prices.of(own.clone())).toArray(Prices[]::new));
        for (PairedPasses.Column column : found) {
            double[] tried = column.prices().multipliers();
            double dualValue = new Lagrangian(tried)
                    .withAllowance(column.score().objective(), column.score().costs(), bounds);
            if (dualValue < dualBound) {
                dualBound = dualValue;
                bestMultipliers = tried;
            }
        }
        return found.get(0).score();
    }

    double[] duals() {
        return columns.weighting().multipliers();
    }

    boolean reachFeasibility() {
        return columns.reachFeasibility(FEASIBILITY_TOLERANCE, MOST_FEASIBILITY_PASSES) && !exceeds(score());
    }

    private boolean exceeds(Score score) {
        return IntStream.range(0, bounds.length)
                .anyMatch(at -> score.costs()[at] > bounds[at] * (1 + FEASIBILITY_TOLERANCE));
    }

    Score score() {
        return columns.score();
    }

    double gap() {
        return Math.max(0, dualBound - score().objective());
    }

    double dualBound() {
        return dualBound;
    }

    double[] bestMultipliers() {
        return bestMultipliers;
    }

    /** Whether even the policy that ignores the limits earns nothing. */
    boolean earnsNothing() {
        return columns.columns().get(0).score().objective() == 0
                && problem.objective().lowest() == 0;
    }

    Solution solution() {
        return answer(
                earnsNothing() && bounds.length > 0 ? leastUse() : columns,
                true,
                bestMultipliers,
                gap(),
                new double[0]);
    }

    /** Breaks the tie among policies of throughput 0 by minimising the largest ratio of a cost to its bound. */
    private ColumnGeneration<PairedPasses.Column> leastUse() {
        ColumnGeneration<PairedPasses.Column> leastUse = new ColumnGeneration<>(
                MixtureProgram.leastUse(bounds),
                prices -> passes.respond(prices.stream()
                        .map(asked -> safest(asked.multipliers(), TIE_BREAK))
                        .toList()));
        leastUse.generate(safest(new double[bounds.length], 1));
        leastUse.reachFeasibility(FEASIBILITY_TOLERANCE, MOST_FEASIBILITY_PASSES);
        return exceeds(leastUse.score()) ? columns : leastUse;
    }

    Solution infeasible() {
        return answer(columns, false, new double[bounds.length], Double.NaN, lowestOutages());
    }

    /** Rebuilds the policies of the best mixture, and scores it with each user's packets and the energy. */
    private Solution answer(
            ColumnGeneration<PairedPasses.Column> found,
            boolean feasible,
            double[] multipliers,
            double gap,
            double[] lowest) {
        double[] weights = found.weighting().weights();
        int[] used = IntStream.range(0, weights.length)
                .filter(column -> weights[column] > 0)
                .toArray();
        List<BackwardPass.Greedy> greedy = passes.run(
                Arrays.stream(used)
                        .mapToObj(column -> found.columns().get(column).prices())
                        .toList(),
                (pass, prices) -> pass.wholePlan(prices, grid));
        Mixture mixture = new Mixture(
                problem,
                History.none(),
                IntStream.range(0, used.length)
                        .mapToObj(part -> new Mixture.Component(
                                weights[used[part]], greedy.get(part).policy()))
                        .toList());
        Score score = Score.mix(greedy.stream().map(BackwardPass.Greedy::score).toList(), mixture.weights());
        return new Solution(
                feasible,
                mixture,
                ScoreFigures.withoutRoundingExcess(problem, score)
                        .withUnserved(ForwardPass.unserved(mixture, model, ForwardPass.EVERY_STATE)),
                multipliers,
                gap,
                lowest);
    }

    double[] lowestOutages() {
        return problem.reliableProcesses().stream()
                .mapToDouble(process -> {
                    double[] alone = problem.limits().stream()
                            .mapToDouble(limit -> limit.user() == process.user() ? 1 : 0)
                            .toArray();
                    return passes.respond(List.of(new Prices(0, alone)))
                            .get(0)
                            .score()
                            .outage()[process.index()];
                })
                .toArray();
    }
}
