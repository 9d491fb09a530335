package org.nomarl.solver;

import java.util.Objects;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Checks;
import org.nomarl.env.Environment;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.env.internal.Objective;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.internal.LastAttempt;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.planning.internal.certification.Certifier;
import org.nomarl.planning.internal.certification.Trial;
import org.nomarl.planning.internal.relaxation.BatchedMatching;
import org.nomarl.planning.internal.relaxation.DualDescent;
import org.nomarl.planning.internal.relaxation.GivingUpTrials;
import org.nomarl.planning.internal.relaxation.IndexPolicyFactory;
import org.nomarl.planning.internal.relaxation.IndexPolicySearch;
import org.nomarl.planning.internal.relaxation.ParallelSimulator;
import org.nomarl.solver.internal.PlanningModels;
import org.nomarl.solver.internal.RelaxationGrid;

/**
 * Bounds the optimum of a scenario of any size, and finds a plan that comes near it. Its work grows with the sum of the users'
 * states, where the {@link ExactSolver}'s grows with their product. It uses the common pool's threads, and its answers do not
 * depend on them. An instance is not safe for several threads at once.
 */
public final class PricedSolver {
    /** Hears how a solve goes. The bound and the plan are the best so far, and NaN until there is one. */
    public interface Watcher {
        void progress(double share, double bound, double plan);
    }

    public static final double CONFIDENCE = 0.99;
    private static final double BOUNDS_SHARE = 0.35;
    private static final double SEARCH_SHARE = 0.45;

    /** The shares of the usual work for a search that only tells the grid's error, or only feeds the plan. */
    private static final double LESSER_EFFORT = 0.4;

    private final Scenario scenario;
    private final ActionFilter filter;
    private final double effort;
    private final long seed;
    private Watcher watcher = (share, bound, plan) -> {};
    private boolean noDropping;
    private @Nullable UpperBound bound;
    private DualDescent.@Nullable Found plansPrices;

    public PricedSolver(Scenario scenario) {
        this(scenario, ActionFilter.all(), 1, 1);
    }

    /** The effort is the share of the usual work that goes into draws and simulated episodes. */
    public PricedSolver(Scenario scenario, ActionFilter filter, double effort, long seed) {
        Checks.range("effort", effort, 1e-3, 1e3);
        this.scenario = scenario;
        this.filter = filter;
        this.effort = effort;
        this.seed = seed;
    }

    public PricedSolver watchedBy(Watcher other) {
        watcher = other;
        return this;
    }

    /** Restricts the plan to policies that give nothing up in advance, and transmit to every reliable user. The bound stays as it is. */
    public PricedSolver withoutDropping() {
        LastAttempt.check(scenario.problem());
        noDropping = true;
        return this;
    }

    /** Whether there is a {@link #bound}. */
    public static boolean canBound(Scenario scenario) {
        return Optimality.ofContexts(relaxed(scenario)) != Optimality.UNKNOWN;
    }

    /**
     * Better reports never lower the optimum. Where the scenario's leave some of the fading's memory hidden, the bound is that for
     * exact ones at most a slot old. On an uplink, late reports would tie a user's chain to its partners', so there they are fresh.
     */
    private static Scenario relaxed(Scenario scenario) {
        Reports reports = scenario.reports();
        int delay = scenario.problem().isUplink() ? 0 : reports == null ? 1 : Math.min(1, reports.delay());
        return scenario.hasMemory() ? scenario.withReports(Reports.unquantised(delay)) : scenario;
    }

    private RelaxationGrid regionProblems(Scenario planned) {
        return new RelaxationGrid(
                new PlanningModels(
                        planned,
                        true,
                        shown -> Optimality.needsGrid(shown)
                                || Optimality.ofContexts(shown) == Optimality.NUMERICAL
                                || hasGradedMemory(shown)),
                number -> filter.allows(scenario.problem().actions(), number));
    }

    private static boolean hasGradedMemory(Scenario scenario) {
        Reports reports = scenario.reports();
        return reports != null
                && !reports.isQuantised()
                && scenario.links().stream().anyMatch(link -> link.fading() instanceof GainLaw.GaussMarkov);
    }

    /** Empty for fading with memory that is neither Markov nor Gauss–Markov. */
    public Optional<UpperBound> bound() {
        if (bound == null && canBound(scenario)) {
            Scenario relaxed = relaxed(scenario);
            boolean informed = !Objects.equals(relaxed.reports(), scenario.reports());
            RelaxationGrid regionProblems = regionProblems(relaxed);
            DualDescent.Found found = new DualDescent(regionProblems.fine(effort), effort, seed)
                    .run((share, soFar) -> watcher.progress(BOUNDS_SHARE * share, soFar.bound(), Double.NaN));
            plansPrices = informed ? null : found;
            boolean estimated = regionProblems.isGridded();
            double error = found.error() + regionProblems.modelError(found);
            if (estimated && found.provesInfeasible() && regionProblems.hasOptimisticGrid()) {
                // Only a grid that errs on the optimistic side can tell whether the limits are really out of reach.
                found = new DualDescent(regionProblems.optimistic(effort), effort, seed).run((share, soFar) -> {});
                estimated = false;
                error = found.error();
            } else if (estimated && !found.provesInfeasible()) {
                DualDescent.Found coarse = new DualDescent(regionProblems.coarse(effort), LESSER_EFFORT * effort, seed)
                        .run((share, soFar) -> {});
                error += Math.abs(found.bound() - Math.max(0, coarse.bound()));
            }
            // A constant objective is its own optimum, which the prices only approach.
            Objective objective = scenario.problem().objective();
            double ceiling = objective.isConstant() && !found.provesInfeasible() ? objective.highest() : found.bound();
            bound = new UpperBound(
                    ceiling,
                    error,
                    found.multipliers(),
                    DualDescent.leastCosts(found.regions().whole()),
                    informed,
                    estimated);
        }
        return Optional.ofNullable(bound);
    }

    /** The plan, confirmed at {@link #CONFIDENCE} if it can be. Where no policy can keep the limits, it is one that comes near them. */
    public PricedSolution solve() {
        bound();
        return plan();
    }

    /** The same without waiting for a bound, which it has only if that was asked for before. */
    public PricedSolution plan() {
        Optional<UpperBound> known = Optional.ofNullable(bound);
        double ceiling = known.map(UpperBound::throughput).orElse(Double.NaN);
        if (plansPrices == null) {
            plansPrices =
                    new DualDescent(regionProblems(scenario).fine(effort), LESSER_EFFORT * effort, seed).roughly();
        }
        double[] best = {Double.NaN};
        boolean hopeless = known.map(UpperBound::provesInfeasible).orElse(plansPrices.provesInfeasible());
        SimulationBudget budget = SimulationBudget.of(plansPrices.regions().whole(), hopeless ? effort / 10 : effort);
        Environment environment = new NomaEnvironment(scenario);
        ParallelSimulator trials = new ParallelSimulator(
                scenario.problem(),
                stream -> new Episodes(environment, History.none(), 2 * BatchedMatching.MOST_LANES, stream));
        UniformRandomProvider fresh = Seeds.stream(seed, 2);
        IndexPolicyFactory factory = new IndexPolicyFactory(plansPrices, null);
        int[] tried = {0};
        IndexPolicySearch search = new IndexPolicySearch(
                plansPrices, factory, trials, budget.searching(), noDropping, Seeds.derive(seed, 1), score -> {
                    // Until confirmation, a plan within a tenth of its limits shows the gap well enough.
                    best[0] = ScoreFigures.worstUse(scenario.problem(), score) <= 1.1 && !(score.objective() < best[0])
                            ? score.objective()
                            : best[0];
                    watcher.progress(
                            BOUNDS_SHARE + SEARCH_SHARE * Math.min(1, (double) ++tried[0] / IndexPolicySearch.plans()),
                            ceiling,
                            best[0]);
                });
        double risk = (1 - CONFIDENCE) / Math.max(1, scenario.problem().limits().size());
        Certifier.Certificate certificate = new Certifier(
                        scenario.problem(), (policy, count) -> trials.play(policy, count, fresh.nextLong()), risk)
                .certify(new GivingUpTrials(plansPrices, search, budget.confirming(), risk, seed))
                .orElseThrow();
        Trial plan = certificate.mixture();
        return new PricedSolution(
                plan.policy(),
                plan.estimate(),
                certificate.confirmed(),
                plan.episodes(),
                plansPrices.multipliers(),
                known);
    }
}
