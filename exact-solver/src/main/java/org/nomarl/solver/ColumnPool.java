package org.nomarl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Interruption;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.mixing.MixtureProgram;
import org.nomarl.planning.internal.pass.BackwardPass;
import org.nomarl.planning.internal.pass.Prices;

/**
 * The policies found so far, with the best weighting of them and the tightest dual bound. Only a policy's prices are
 * kept; its table is made again if it ends up in the answer.
 */
final class ColumnPool {
    private static final int MOST_FEASIBILITY_PASSES = 2_000;

    private final Problem problem;
    private final FeatureGrid grid;
    private final PairedPasses passes;
    private final MixtureProgram program;
    private final List<PairedPasses.Column> columns = new ArrayList<>();
    private double dualBound = Double.POSITIVE_INFINITY;
    private double[] bestMultipliers;
    private MixtureProgram.Weighting weighting;

    ColumnPool(Problem problem, FeatureGrid grid, PairedPasses passes) {
        this.grid = grid;
        this.problem = problem;
        this.passes = passes;
        program = new MixtureProgram(problem.limitBounds());
        bestMultipliers = new double[problem.limits().size()];
        Prices boldest = new Prices(1, bestMultipliers);
        // With several limits, a policy that only minds them all usually saves the search for a feasible mixture.
        Prices safest = new Prices(
                0,
                Arrays.stream(problem.limitBounds())
                        .map(limit -> 1 / Math.max(limit, 1e-12))
                        .toArray());
        (problem.limits().size() > 1 ? passes.solve(boldest, safest) : passes.solve(boldest)).forEach(this::add);
        weighting = program.solve();
    }

    void add(PairedPasses.Column column) {
        Interruption.check();
        columns.add(column);
        program.add(column.score());
        double bound = column.score().lagrangian(problem, column.prices().multipliers());
        if (column.prices().rewardWeight() > 0 && bound < dualBound) {
            dualBound = bound;
            bestMultipliers = column.prices().multipliers();
        }
    }

    /** Solves for the multipliers, keeps the policy and returns its score. */
    PairedPasses.Column tryMultipliers(double[] multipliers) {
        PairedPasses.Column column =
                passes.solve(new Prices(1, multipliers.clone())).get(0);
        add(column);
        return column;
    }

    MixtureProgram.Weighting reweigh() {
        weighting = program.solve();
        return weighting;
    }

    /** Adds ever safer policies until some mixture keeps all limits, or none can come closer. */
    boolean reachFeasibility() {
        for (int pass = 0; pass < MOST_FEASIBILITY_PASSES && !weighting.feasible(); pass++) {
            double[] prices = weighting.multipliers();
            PairedPasses.Column safer = passes.solve(new Prices(0, prices)).get(0);
            if (priced(safer.score(), prices) >= priced(score(), prices) * (1 - 1e-9)) {
                return false;
            }
            add(safer);
            reweigh();
        }
        return score().keepsLimits(problem);
    }

    private static double priced(Score score, double[] prices) {
        return IntStream.range(0, prices.length)
                .mapToDouble(limit -> prices[limit] * score.costs()[limit])
                .sum();
    }

    Score score() {
        return Score.mix(columns.stream().map(PairedPasses.Column::score).toList(), weighting.weights());
    }

    double gap() {
        return Math.max(0, dualBound - score().throughput());
    }

    double dualBound() {
        return dualBound;
    }

    double[] bestMultipliers() {
        return bestMultipliers;
    }

    /** The best weighting's policy, with its whole score. */
    private Solution answer(boolean feasible, double[] multipliers, double gap, double[] lowest) {
        double[] weights = weighting.weights();
        int[] used = IntStream.range(0, weights.length)
                .filter(column -> weights[column] > 0)
                .toArray();
        List<BackwardPass.Plan> plans = passes.run(
                Arrays.stream(used)
                        .mapToObj(column -> columns.get(column).prices())
                        .toList(),
                (pass, prices) -> pass.wholePlan(prices, grid));
        Mixture mixture = new Mixture(
                problem,
                History.none(),
                IntStream.range(0, used.length)
                        .mapToObj(part -> new Mixture.Component(
                                weights[used[part]], plans.get(part).policy()))
                        .toList());
        Score score = Score.mix(plans.stream().map(BackwardPass.Plan::score).toList(), mixture.weights());
        // A mixture that sits on a limit can pass it in the last digit.
        double[] bounds = problem.limitBounds();
        double[] costs = IntStream.range(0, bounds.length)
                .mapToDouble(limit -> Math.min(score.keepsLimits(problem) ? bounds[limit] : 1, score.costs()[limit]))
                .toArray();
        return new Solution(
                feasible,
                mixture,
                Score.of(problem, score.throughput(), costs).withUsage(score.throughputs(), score.energyJoules()),
                multipliers,
                gap,
                lowest);
    }

    Solution solution() {
        return answer(true, bestMultipliers, gap(), new double[0]);
    }

    Solution infeasible() {
        return answer(false, new double[problem.limits().size()], Double.NaN, lowestOutages());
    }

    double[] lowestOutages() {
        return problem.reliable().stream()
                .mapToDouble(payload -> {
                    double[] alone = problem.limits().stream()
                            .mapToDouble(limit -> limit.user() == payload.user() ? 1 : 0)
                            .toArray();
                    return passes.solve(new Prices(0, alone)).get(0).score().outage()[payload.index()];
                })
                .toArray();
    }
}
