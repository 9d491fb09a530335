package org.nomarl.solver;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.LastAttempt;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.pass.BackwardPass;
import org.nomarl.planning.internal.pass.ForwardPass;
import org.nomarl.planning.internal.pass.Prices;
import org.nomarl.solver.internal.PlanningModels;
import org.nomarl.solver.internal.TrueModel;

/**
 * Solves a scenario's constrained Markov decision process (Altman, 1999) under the true model. Where the
 * {@link Optimality optimum is unknown}, it solves for independent fading of the same marginal law. Not thread-safe.
 */
public final class ExactSolver {
    private static final double RELATIVE_GAP = 1e-10;

    /** On a grid, closing the gap further than this would only polish the grid's own error. */
    private static final double GRID_GAP = 2e-5;

    private static final double BISECTION_TOLERANCE = 1e-9;

    /** The arithmetic steps that take about a minute. */
    private static final double MOST_PRACTICAL_WORK = 2e10;

    private static final int MOST_ROUNDS = 5_000;

    private final Scenario scenario;
    private final Problem problem;
    private final PlanningModels models;
    private final int[] offered;
    private final int resolution;
    private final FeatureGrid grid;
    private final Integration integration;

    private final AckModel model;
    private final BackwardPass pass;
    private boolean noDropping;

    public ExactSolver(Scenario scenario) {
        this(scenario, ActionFilter.all());
    }

    /** Refuses a scenario that is too large before allocating anything. */
    public ExactSolver(Scenario scenario, ActionFilter filter) {
        StateSpace.check(scenario.problem());
        this.scenario = scenario;
        models = modelsOf(scenario);
        problem = models.scenario().problem();
        offered = IntStream.range(0, problem.actions().size())
                .filter(action -> filter.allows(problem.actions(), action))
                .toArray();
        if (offered.length == 0) {
            throw new InvalidInputException(
                    "none of the scenario's actions fits this restriction; serving one user a slot needs 0 among the others' rates");
        }
        resolution = models.resolution();
        TrueModel channel = models.at(resolution, 0);
        grid = channel.grid();
        model = channel.model(History.none());
        pass = new BackwardPass(model, offered);
        integration = Integration.of(channel);
    }

    /**
     * Restricts {@link #optimal} and {@link #bisection} to policies that drop no payload on purpose: a user's
     * {@link Score#unserved unserved share} may be at most a tenth of its outage limit. The answer is then the best
     * policy found, and its duality gap includes its distance from the unrestricted optimum.
     */
    public ExactSolver withoutDropping() {
        LastAttempt.check(problem);
        noDropping = true;
        return this;
    }

    private static PlanningModels modelsOf(Scenario scenario) {
        Optimality optimality = Optimality.ofContexts(scenario);
        return new PlanningModels(
                scenario,
                optimality != Optimality.UNKNOWN,
                planned -> optimality == Optimality.UNKNOWN
                        ? Optimality.needsGrid(planned)
                        : optimality == Optimality.NUMERICAL);
    }

    /** Whether the scenario is small enough to solve. */
    public static boolean fits(Scenario scenario) {
        if (!StateSpace.fits(scenario.problem())
                || scenario.problem().features().isEmpty()) {
            return StateSpace.fits(scenario.problem());
        }

        try {
            return modelsOf(scenario).resolution() > 0;
        } catch (InvalidInputException tooLarge) {
            return false;
        }
    }

    /** Whether the scenario {@link #fits}, and solving it would take about a minute at most. */
    public static boolean isPractical(Scenario scenario) {
        return fits(scenario) && modelsOf(scenario).plainWork() <= MOST_PRACTICAL_WORK;
    }

    /**
     * Bounds an unknown optimum by that of the same scenario with unquantised reports at most one slot old. The result
     * is empty if the scenario's own optimum is known, or if the bounding one is unknown or too large to find.
     */
    public static Optional<Solution> upperBound(Scenario scenario) {
        return informed(scenario).map(better -> new ExactSolver(better).onItsGrid());
    }

    /** The scenario whose optimum is the {@link #upperBound}. */
    public static Optional<Scenario> informed(Scenario scenario) {
        Reports reports = scenario.reports();
        return Optional.of(
                        scenario.withReports(Reports.unquantised(reports == null ? 1 : Math.min(1, reports.delay()))))
                .filter(better -> Optimality.of(scenario) == Optimality.UNKNOWN
                        && Optimality.of(better) != Optimality.UNKNOWN
                        && isPractical(better));
    }

    /** The number of actions that no other dominates. */
    public int usefulActionCount() {
        return pass.usefulActionCount();
    }

    /** The score of the policy that maximises the Lagrangian; its {@link Score#lagrangian} is f(λ). */
    public Score scoreAt(double... multipliers) {
        return pass.wholeScore(prices(multipliers));
    }

    /** The policy that maximises the Lagrangian. */
    public Mixture policyAt(double... multipliers) {
        return Mixture.of(problem, pass.plan(prices(multipliers), grid).policy());
    }

    /** Each action's regret at these multipliers. Scenarios with placements or useful reports are refused. */
    public Regret regretAt(double... multipliers) {
        if (problem.features().isEmpty()) {
            return new Regret(
                    models.at(resolution, 0).model(History.none()),
                    Lagrangian.checked(problem, multipliers),
                    pass.values(prices(multipliers)));
        }
        throw new InvalidInputException("regret by state needs a scenario without placements or useful reports");
    }

    private Prices prices(double[] multipliers) {
        return Prices.of(Lagrangian.checked(problem, multipliers).multipliers());
    }

    /** Each reliable user's least outage if it is served alone. */
    public double[] lowestOutages() {
        return poolOnOneThread().lowestOutages();
    }

    /** Finds the limits that conflict, for a scenario whose {@link #optimal} solution is not feasible. */
    public Conflict conflict() {
        return new ConflictSearch(problem, pass, models.isGridded() ? 100 * GRID_GAP : 1e-8).find();
    }

    /**
     * The optimum over the listed power splits and rates, which mixes at most one policy more than there are limits. A
     * numerical optimum is simulated on the true channel, and made safer if it breaks a limit there.
     */
    public Solution optimal() {
        return optimal(Runtime.getRuntime().availableProcessors());
    }

    /** The optimum by column generation (cutting planes; Kelley, 1960). Threads, two at most, do not change it. */
    public Solution optimal(int threads) {
        Solution found = onItsGrid(threads, problem.limitBounds());
        return finished(found.feasible() || !models.isGridded() ? found : pastTheGridsError(found, threads), true);
    }

    /**
     * Retries a grid that may be infeasible only because it overstates an outage. If the grid's safest policy keeps the
     * limits on the true channel, the grid is solved again with each bound widened by the overstatement.
     */
    private Solution pastTheGridsError(Solution safest, int threads) {
        Score measured = new TighteningTrials(scenario, this::policyAt).upperCosts(safest.policy());
        if (!measured.keepsLimits(problem)) {
            return safest;
        }
        double[] bounds = problem.limitBounds();
        Arrays.setAll(bounds, at -> bounds[at] + Math.max(0, safest.score().costs()[at] - measured.costs()[at]));
        return onItsGrid(threads, bounds);
    }

    /** The {@link #optimal} solution without its check on the true channel, where a numerical one may break limits. */
    public Solution onItsGrid() {
        return onItsGrid(Runtime.getRuntime().availableProcessors(), problem.limitBounds());
    }

    /** Applies any restriction, and then checks a numerical answer on the true channel. */
    private Solution finished(Solution found, boolean mixes) {
        if (!noDropping || !found.feasible()) {
            return checked(found, this::policyAt, mixes);
        }
        NoDroppingSearch search = new NoDroppingSearch(model, pass, grid, models.isGridded(), found);
        return checked(mixes ? search.mixture() : search.deterministic(), search::policyAt, mixes);
    }

    private Solution checked(Solution solution, Function<double[], Mixture> policies, boolean mixes) {
        return !solution.feasible() || problem.limits().isEmpty() || Optimality.of(scenario) != Optimality.NUMERICAL
                ? solution
                : new TighteningTrials(scenario, policies)
                        .check(solution, !models.isGridded() || resolution >= PlanningModels.FINE, mixes);
    }

    private Solution onItsGrid(int threads, double[] bounds) {
        try (PairedPasses passes =
                new PairedPasses(pass, threads > 1 && problem.limits().size() > 1)) {
            ColumnPool pool = new ColumnPool(model, grid, passes, bounds);
            if (!pool.reachFeasibility()) {
                return withError(pool.infeasible());
            }
            double[] cut = pool.duals();
            for (int round = 0;
                    round < MOST_ROUNDS
                            && pool.gap()
                                    > (models.isGridded() ? GRID_GAP : RELATIVE_GAP)
                                            * Math.max(problem.weightScale(), Math.abs(pool.dualBound()));
                    round++) {
                if (problem.limits().size() == 1) {
                    pool.tryMultipliers(cut);
                } else {
                    // The master's duals oscillate, so smooth them towards the best so far (Wentges, 1997).
                    pool.tryMultipliers(
                            between(pool.bestMultipliers(), cut, round % 4 == 3 ? 1 : 0.6),
                            between(pool.bestMultipliers(), cut, 0.2));
                }
                double[] previous = cut;
                cut = pool.duals();
                if (Arrays.equals(previous, cut) && (problem.limits().size() == 1 || round % 4 == 3)) {
                    break;
                }
            }
            return withError(pool.solution());
        }
    }

    private Solution withError(Solution solution) {
        return solution.withErrors(
                new NumericalError(models, offered, resolution)
                        .of(pass, prices(solution.multipliers()), solution.score(), integration, GRID_GAP),
                integration);
    }

    private ColumnPool poolOnOneThread() {
        return new ColumnPool(model, grid, new PairedPasses(pass, false), problem.limitBounds());
    }

    private static double[] between(double[] from, double[] to, double share) {
        return IntStream.range(0, from.length)
                .mapToDouble(at -> from[at] * (1 - share) + to[at] * share)
                .toArray();
    }

    /** The method of Guo and Liao (2022): the deterministic policy at the least λ that keeps the one limit. */
    public Solution bisection() {
        int[] stated = problem.statedLimits();
        if (stated.length > 1) {
            throw new InvalidInputException("bisection searches one multiplier, but the scenario has " + stated.length
                    + " limits; use the optimal or subgradient method");
        }
        ColumnPool pool = poolOnOneThread();
        boolean limitIsSlack = pool.score().keepsLimits(problem);
        if (!pool.reachFeasibility()) {
            return withError(pool.infeasible());
        }
        if (limitIsSlack || pool.earnsNothing()) {
            return finished(withError(pool.solution()), false);
        }
        DoubleFunction<double[]> only =
                multiplier -> IntStream.range(0, problem.limits().size())
                        .mapToDouble(at -> at == stated[0] ? multiplier : 0)
                        .toArray();
        DoublePredicate keeps =
                multiplier -> pool.tryMultipliers(only.apply(multiplier)).keepsLimits(problem);
        double low = 0;
        double high = 1;
        while (high < 1e90 && !keeps.test(high)) {
            low = high;
            high *= 4;
        }
        while (high - low > (models.isGridded() ? 100 * GRID_GAP : BISECTION_TOLERANCE) * Math.max(high, 1e-3)) {
            double middle = (low + high) / 2;
            if (keeps.test(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        Mixture policy = policyAt(only.apply(high));
        Score score =
                scoreAt(only.apply(high)).withUnserved(ForwardPass.unserved(policy, model, ForwardPass.EVERY_STATE));
        return finished(
                withError(new Solution(
                        true,
                        policy,
                        score,
                        only.apply(high),
                        Math.max(0, pool.dualBound() - score.objective()),
                        new double[0])),
                false);
    }

    /**
     * Projected subgradient steps of length {@code stepSize / √iteration}, as Guo and Liao (2022) suggest for several
     * limits. Single iterates rarely keep every limit, so the answer is the best mixture of them.
     *
     * @param tolerance the descent stops once the duality gap is at most this share of the dual bound
     */
    public Solution subgradient(double stepSize, double tolerance, int maxIterations) {
        Checks.positive("step size", stepSize);
        Checks.range("tolerance", tolerance, 0, 1);
        Checks.range("iterations", maxIterations, 1, 1e6);
        ColumnPool pool = poolOnOneThread();
        if (!pool.reachFeasibility()) {
            return withError(pool.infeasible());
        }
        double[] limits = problem.limitBounds();
        double[] multipliers = new double[limits.length];
        for (int iteration = 1;
                iteration <= maxIterations && pool.gap() > tolerance * Math.abs(pool.dualBound());
                iteration++) {
            double[] outage = pool.tryMultipliers(multipliers).costs();
            double[] excess = IntStream.range(0, limits.length)
                    .mapToDouble(limit -> outage[limit] - limits[limit])
                    .toArray();
            double length =
                    Math.sqrt(Arrays.stream(excess).map(entry -> entry * entry).sum());
            for (int limit = 0; length > 0 && limit < limits.length; limit++) {
                // The step size suits a single message, and the cost of a queue or an age spans many deliveries.
                double scale = problem.deliveriesPerCost(problem.limits().get(limit)) * problem.weightScale();
                multipliers[limit] = Math.max(
                        0, multipliers[limit] + scale * stepSize / Math.sqrt(iteration) * excess[limit] / length);
            }
        }
        return finished(withError(pool.solution()), true);
    }
}
