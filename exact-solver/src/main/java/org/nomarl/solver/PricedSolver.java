package org.nomarl.solver;

import java.util.ArrayList;
import java.util.List;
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
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.Objective;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.internal.LastAttempt;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.models.internal.choice.BatchedMatching;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.planning.internal.certification.Certifier;
import org.nomarl.planning.internal.certification.Trial;
import org.nomarl.planning.internal.relaxation.DualDescent;
import org.nomarl.planning.internal.relaxation.GivingUpTrials;
import org.nomarl.planning.internal.relaxation.IndexPolicyFactory;
import org.nomarl.planning.internal.relaxation.IndexPolicySearch;
import org.nomarl.planning.internal.relaxation.ParallelSimulator;
import org.nomarl.planning.internal.relaxation.PlacementRegions;
import org.nomarl.solver.internal.PlanningModels;
import org.nomarl.solver.internal.RelaxationGrid;

/**
 * Bounds the optimum by the Lagrangian relaxation of a weakly coupled process (Hawkins, 2003; Adelman and Mersereau,
 * 2008), and derives an index policy from it. The work grows with the sum of the users' states, not with their product
 * as in the {@link ExactSolver}. Answers do not depend on the common pool's threads. Not thread-safe.
 */
public final class PricedSolver {
    /** Receives progress. {@code bound} and {@code plan}, the policy's objective, are the best so far, or NaN. */
    public interface Watcher {
        void progress(double share, double bound, double plan);

        /** Receives a warning as soon as it is known. The solution repeats it. */
        default void warning(String message) {}
    }

    public static final double CONFIDENCE = 0.99;
    private static final double MOST_EFFORT = 1e3;
    private static final double BOUNDS_SHARE = 0.35;
    private static final double SEARCH_SHARE = 0.45;

    /** The share of the usual effort for a dual descent that only estimates the grid's error or prices the policy. */
    private static final double LESSER_EFFORT = 0.4;

    private final Scenario scenario;
    private final ActionFilter filter;
    private final double effort;
    private final long seed;
    private Watcher watcher = (share, bound, plan) -> {};
    private final List<String> warnings = new ArrayList<>();
    private boolean plans;
    private boolean noDropping;
    private @Nullable UpperBound bound;
    private DualDescent.@Nullable DualSolution policyDuals;

    public PricedSolver(Scenario scenario) {
        this(scenario, ActionFilter.all(), 1, 1);
    }

    /** The {@code effort} scales the usual numbers of sampled contexts and simulated episodes. */
    public PricedSolver(Scenario scenario, ActionFilter filter, double effort, long seed) {
        Checks.range("effort", effort, 1 / MOST_EFFORT, MOST_EFFORT);
        this.scenario = scenario;
        this.filter = filter;
        this.effort = effort;
        this.seed = seed;
    }

    public PricedSolver watchedBy(Watcher other) {
        watcher = other;
        return this;
    }

    /** Allows only policies that give nothing up in advance and serve every reliable user. The bound is unchanged. */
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
     * The scenario to bound. Better reports never lower the optimum, so fading with memory gets exact reports at most
     * one slot old. An uplink gets fresh ones, because late reports would couple a user's chain to its partners'.
     */
    private static Scenario relaxed(Scenario scenario) {
        Reports reports = scenario.reports();
        int delay = scenario.problem().isUplink() ? 0 : reports == null ? 1 : Math.min(1, reports.delay());
        return scenario.hasMemory() ? scenario.withReports(Reports.unquantised(delay)) : scenario;
    }

    private RelaxationGrid relaxationGrid(Scenario planned) {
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

    /** The upper bound; empty for fading with memory that is neither Markov nor Gauss–Markov. */
    public Optional<UpperBound> bound() {
        if (bound == null && canBound(scenario)) {
            Scenario relaxed = relaxed(scenario);
            boolean informed = !Objects.equals(relaxed.reports(), scenario.reports());
            RelaxationGrid relaxationGrid = relaxationGrid(relaxed);
            DualDescent.DualSolution found = new DualDescent(checked(relaxationGrid.fine(effort)), effort, seed)
                    .run((share, soFar) -> watcher.progress(BOUNDS_SHARE * share, soFar, Double.NaN));
            policyDuals = informed ? null : found;
            if (!found.converged() && !found.provesInfeasible()) {
                warn(
                        "the search for prices had not converged when its effort ran out, so the bound holds but may be loose, and the plan may be weak or break its limits; --effort "
                                + Numbers.brief(3 * effort) + " searches longer");
            }
            boolean estimated = relaxationGrid.isGridded();
            double error = found.error() + relaxationGrid.modelError(found);
            if (estimated && found.provesInfeasible() && relaxationGrid.hasOptimisticGrid()) {
                // Only a grid that errs on the optimistic side can tell whether the limits are really out of reach.
                found = new DualDescent(relaxationGrid.optimistic(effort), effort, seed).run((share, soFar) -> {});
                estimated = false;
                error = found.error();
            } else if (estimated && !found.provesInfeasible()) {
                DualDescent.DualSolution coarse = new DualDescent(
                                relaxationGrid.coarse(effort), LESSER_EFFORT * effort, seed)
                        .run((share, soFar) -> {});
                error += Math.abs(
                        found.bound() - Math.max(scenario.problem().objective().lowest(), coarse.bound()));
            }
            // A constant objective is its own optimum, which dual descent would only approach.
            Objective objective = scenario.problem().objective();
            double ceiling = objective.isConstant() && !found.provesInfeasible() ? objective.highest() : found.bound();
            bound = new UpperBound(
                    ceiling,
                    error,
                    found.multipliers(),
                    DualDescent.leastCosts(found.regions().whole()),
                    informed,
                    estimated,
                    DualDescent.objectiveWithinLimits(scenario.problem()).lowest());
        }
        return Optional.ofNullable(bound);
    }

    /** The bound and the index policy, confirmed at {@link #CONFIDENCE} if possible and otherwise near its limits. */
    public PricedSolution solve() {
        plans = true;
        bound();
        return plan();
    }

    /** Like {@link #solve}, but the result has a bound only if {@link #bound()} was called before. */
    public PricedSolution plan() {
        plans = true;
        Optional<UpperBound> known = Optional.ofNullable(bound);
        double ceiling = known.map(UpperBound::throughput).orElse(Double.NaN);
        if (policyDuals == null) {
            policyDuals = new DualDescent(checked(relaxationGrid(scenario).fine(effort)), LESSER_EFFORT * effort, seed)
                    .roughly();
        }
        double[] best = {Double.NaN};
        boolean hopeless = known.map(UpperBound::provesInfeasible).orElse(policyDuals.provesInfeasible());
        SimulationBudget budget = SimulationBudget.of(policyDuals, hopeless ? effort / 10 : effort);
        Environment environment = new NomaEnvironment(scenario);
        ParallelSimulator trials = new ParallelSimulator(
                scenario.problem(),
                stream -> new Episodes(environment, History.none(), 2 * BatchedMatching.MOST_LANES, stream));
        UniformRandomProvider fresh = Seeds.stream(seed, 2);
        IndexPolicyFactory factory = new IndexPolicyFactory(policyDuals, null);
        int[] tried = {0};
        IndexPolicySearch search = new IndexPolicySearch(
                policyDuals, factory, trials, budget.searching(), noDropping, Seeds.derive(seed, 1), score -> {
                    // For showing progress, a policy that exceeds its limits by up to a tenth is close enough.
                    best[0] = ScoreFigures.worstUse(scenario.problem(), score) <= 1.1 && !(score.objective() < best[0])
                            ? score.objective()
                            : best[0];
                    watcher.progress(
                            BOUNDS_SHARE
                                    + SEARCH_SHARE
                                            * Math.min(
                                                    1,
                                                    (double) ++tried[0] / IndexPolicySearch.plans(scenario.problem())),
                            ceiling,
                            best[0]);
                });
        double risk = (1 - CONFIDENCE) / Math.max(1, scenario.problem().limits().size());
        Certifier.Certificate certificate = new Certifier(
                        scenario.problem(), (policy, count) -> trials.play(policy, count, fresh.nextLong()), risk)
                .certify(new GivingUpTrials(policyDuals, search, budget.confirming(), risk, seed))
                .orElseThrow();
        Trial mixture = certificate.mixture();
        return new PricedSolution(
                mixture.policy(),
                mixture.estimate(),
                certificate.confirmed(),
                mixture.episodes(),
                policyDuals.multipliers(),
                known,
                List.copyOf(warnings));
    }

    /** Warns at the start if a limit is too small for the episodes that this effort buys. */
    private PlacementRegions checked(PlacementRegions regions) {
        double needed = SimulationBudget.effortToConfirm(regions.whole());
        if (plans && SimulationBudget.isHopeless(regions.whole(), effort)) {
            warn("an outage limit of " + Numbers.brief(scenario.problem().rarestBound())
                    + " cannot be confirmed on the episodes that this effort plays, so the plan will be left unconfirmed; about --effort "
                    + Numbers.brief(Math.ceil(needed)) + " would do"
                    + (needed > MOST_EFFORT ? ", which is above the most, " + Numbers.count(MOST_EFFORT) : ""));
        }
        return regions;
    }

    private void warn(String message) {
        if (!warnings.contains(message)) {
            warnings.add(message);
            watcher.warning(message);
        }
    }
}
