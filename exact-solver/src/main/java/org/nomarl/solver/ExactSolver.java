package org.nomarl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Checks;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.MissRates;

/**
 * Solves a scenario with full knowledge of its channel. On a channel with memory the answer is the plan for
 * independent fading of the same marginal law. An instance is not safe for several threads at once.
 */
public final class ExactSolver {
    private static final double RELATIVE_GAP = 1e-10;
    private static final double BISECTION_TOLERANCE = 1e-9;
    private static final int MOST_ROUNDS = 5_000;

    private final Problem problem;
    private final MissRates missRates;
    private final Dynamics dynamics;
    private final BackwardInduction induction;

    public ExactSolver(Scenario scenario) {
        this(scenario, ActionFilter.all());
    }

    /** Refuses a scenario with too many states before allocating anything. */
    public ExactSolver(Scenario scenario, ActionFilter filter) {
        problem = scenario.problem();
        StateSpace states = new StateSpace(problem);
        missRates = ExactScorer.missRates(scenario);
        dynamics = new Dynamics(problem, states, missRates, filter);
        induction = new BackwardInduction(dynamics);
    }

    /** The number of actions that no other dominates. */
    public int usefulActionCount() {
        return dynamics.moves.length;
    }

    /** The score of the policy that maximises the Lagrangian; its {@link Score#lagrangian} is f(λ). */
    public Score scoreAt(double... multipliers) {
        return induction.solve(prices(multipliers)).score();
    }

    /** The policy that maximises the Lagrangian. */
    public Mixture policyAt(double... multipliers) {
        return Mixture.of(problem, induction.policy(prices(multipliers)));
    }

    public Regret regretAt(double... multipliers) {
        List<double[]> values = new ArrayList<>();
        induction.induct(prices(multipliers), layer -> values.add(layer.clone()));
        return new Regret(dynamics, missRates, multipliers.clone(), values);
    }

    private BackwardInduction.Prices prices(double[] multipliers) {
        Checks.multipliers(multipliers, problem.limitCount());
        return new BackwardInduction.Prices(1, multipliers.clone());
    }

    /** Each reliable user's least outage if it is served alone. */
    public double[] lowestOutages() {
        return poolOnOneThread().lowestOutages();
    }

    /** The true optimum: a mixture of at most one policy more than there are limits. */
    public Solution optimal() {
        return optimal(Runtime.getRuntime().availableProcessors());
    }

    /**
     * The optimum by column generation, which for one limit is the intersection of supporting lines. The answer does
     * not depend on the number of threads; it uses two at most.
     */
    public Solution optimal(int threads) {
        try (PairedPasses passes = new PairedPasses(dynamics, induction, threads > 1)) {
            ColumnPool pool = new ColumnPool(problem, passes);
            if (!pool.reachFeasibility()) {
                return pool.infeasible();
            }
            double[] cut = pool.reweigh().multipliers();
            for (int round = 0;
                    round < MOST_ROUNDS && pool.gap() > RELATIVE_GAP * Math.max(1, pool.dualBound());
                    round++) {
                if (problem.limitCount() == 1) {
                    pool.tryMultipliers(cut);
                } else {
                    // Cutting planes alone jump about; points nearer the best one so far close the gap in fewer passes.
                    passes.solve(
                                    between(pool.bestMultipliers(), cut, round % 4 == 3 ? 1 : 0.6),
                                    between(pool.bestMultipliers(), cut, 0.2))
                            .forEach(pool::add);
                }
                double[] previous = cut;
                cut = pool.reweigh().multipliers();
                if (Arrays.equals(previous, cut) && (problem.limitCount() == 1 || round % 4 == 3)) {
                    break;
                }
            }
            return pool.solution();
        }
    }

    private ColumnPool poolOnOneThread() {
        return new ColumnPool(problem, new PairedPasses(dynamics, induction, false));
    }

    private static BackwardInduction.Prices between(double[] from, double[] to, double share) {
        return new BackwardInduction.Prices(
                1,
                IntStream.range(0, from.length)
                        .mapToDouble(at -> from[at] * (1 - share) + to[at] * share)
                        .toArray());
    }

    /** The paper's method: the deterministic policy at the least λ that keeps the one limit. */
    public Solution bisection() {
        if (problem.limitCount() > 1) {
            throw new InvalidInputException("bisection searches one multiplier, but the scenario has "
                    + problem.limitCount() + " reliable users; use the optimal or subgradient method");
        }
        ColumnPool pool = poolOnOneThread();
        if (pool.score().keepsLimits(problem)) {
            return pool.solution();
        }
        if (!pool.reachFeasibility()) {
            return pool.infeasible();
        }
        DoublePredicate keeps = multiplier ->
                pool.tryMultipliers(new double[] {multiplier}).score().keepsLimits(problem);
        double low = 0;
        double high = 1;
        while (high < 1e90 && !keeps.test(high)) {
            low = high;
            high *= 4;
        }
        while (high - low > BISECTION_TOLERANCE * Math.max(high, 1e-3)) {
            double middle = (low + high) / 2;
            if (keeps.test(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        Score score = scoreAt(high);
        return new Solution(
                true,
                policyAt(high),
                score,
                new double[] {high},
                Math.max(0, pool.dualBound() - score.throughput()),
                new double[0]);
    }

    /**
     * The paper's suggestion for several limits: projected subgradient steps of length {@code stepSize / √iteration}.
     * Single iterates rarely keep every limit, so the answer is the best mixture of them.
     *
     * @param tolerance it stops once the duality gap is at most this share of the dual bound
     */
    public Solution subgradient(double stepSize, double tolerance, int maxIterations) {
        Checks.positive("step size", stepSize);
        Checks.range("tolerance", tolerance, 0, 1);
        Checks.range("iterations", maxIterations, 1, 1e6);
        ColumnPool pool = poolOnOneThread();
        if (!pool.reachFeasibility()) {
            return pool.infeasible();
        }
        double[] limits = problem.maxOutages();
        double[] multipliers = new double[limits.length];
        for (int iteration = 1; iteration <= maxIterations && pool.gap() > tolerance * pool.dualBound(); iteration++) {
            double[] outage = pool.tryMultipliers(multipliers).score().outage();
            pool.reweigh();
            double[] excess = IntStream.range(0, limits.length)
                    .mapToDouble(limit -> outage[limit] - limits[limit])
                    .toArray();
            double length =
                    Math.sqrt(Arrays.stream(excess).map(entry -> entry * entry).sum());
            for (int limit = 0; length > 0 && limit < limits.length; limit++) {
                multipliers[limit] =
                        Math.max(0, multipliers[limit] + stepSize / Math.sqrt(iteration) * excess[limit] / length);
            }
        }
        return pool.solution();
    }
}
