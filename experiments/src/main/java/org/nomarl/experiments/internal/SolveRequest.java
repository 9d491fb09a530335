package org.nomarl.experiments.internal;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.models.Mixture;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Optimality;
import org.nomarl.solver.PricedSolver;
import org.nomarl.solver.Solution;

/**
 * Which solver to run, and on which actions. {@code stepSize}, {@code tolerance} and {@code iterations} apply only to
 * the subgradient method, and {@code effort} and {@code seed} only to the index policy.
 */
public record SolveRequest(
        String method,
        @Nullable String order,
        boolean oma,
        boolean noDropping,
        double stepSize,
        double tolerance,
        int iterations,
        double effort,
        long seed) {
    public static final String OPTIMAL = "optimal";
    public static final String PRICED = "priced";
    public static final double STEP_SIZE = 5;
    public static final double TOLERANCE = 1e-3;
    public static final int ITERATIONS = 300;

    public SolveRequest {
        method = Checks.oneOf("method", method, List.of(OPTIMAL, "bisection", "subgradient", PRICED));
    }

    /** A request over all actions, with the default settings. */
    public SolveRequest(String method, boolean noDropping) {
        this(method, null, false, noDropping, STEP_SIZE, TOLERANCE, ITERATIONS, 1, 1);
    }

    /**
     * The method to run. The index policy replaces an optimum that is too large. If no method was asked for, it also
     * replaces one that would be slow to find, or a solution that would come without a bound.
     */
    public static String methodFor(Scenario scenario, @Nullable String asked) {
        boolean stays = asked == null
                ? ExactSolver.isPractical(scenario) && !onlyPricesBound(scenario)
                : Names.find(asked, List.of(OPTIMAL)).isEmpty() || ExactSolver.fits(scenario);
        return stays ? Objects.requireNonNullElse(asked, OPTIMAL) : PRICED;
    }

    private static boolean onlyPricesBound(Scenario scenario) {
        return Optimality.of(scenario) == Optimality.UNKNOWN
                && PricedSolver.canBound(scenario)
                && ExactSolver.informed(scenario).isEmpty();
    }

    public Answer answer(Scenario scenario, ActionFilter filter, PricedSolver.Watcher watcher) {
        if (method.equals(PRICED)) {
            PricedSolver solver = new PricedSolver(scenario, filter, effort, seed).watchedBy(watcher);
            return new PricedAnswer(
                    scenario.problem(),
                    (noDropping ? solver.withoutDropping() : solver).solve(),
                    oma || order != null,
                    noDropping);
        }
        ExactSolver solver = new ExactSolver(scenario, filter);
        return Solving.of(scenario, solver, solve(solver), noDropping);
    }

    public Solution solve(ExactSolver solver) {
        if (noDropping) {
            solver.withoutDropping();
        }
        return switch (method) {
            case "bisection" -> solver.bisection();
            case "subgradient" -> solver.subgradient(stepSize, tolerance, iterations);
            default -> solver.optimal();
        };
    }

    public ActionFilter filter(Problem problem) {
        List<Integer> users = order == null ? List.of() : ActionColumns.parseOrder(order);
        if (order != null
                && (users.size() < 2
                        || Set.copyOf(users).size() < users.size()
                        || Collections.max(users) >= problem.users().size())) {
            throw new InvalidInputException("--order must list two or more different users out of 1 to "
                    + problem.users().size() + ", in quotes: --order '2>1'");
        }
        ActionFilter ordered = ActionFilter.order(users);
        return (actions, action) -> ordered.allows(actions, action)
                && (!oma || ActionFilter.oneUserPerSlot().allows(actions, action));
    }

    public void save(Path file, Mixture policy, Scenario scenario) {
        Map<String, Object> settings = new TreeMap<>(Map.of("order", order == null ? "free" : order, "oma", oma));
        if (noDropping) {
            settings.put(LoopSettings.NO_DROPPING, true);
        }
        if (method.equals("subgradient")) {
            settings.putAll(Map.of("stepSize", stepSize, "tolerance", tolerance, "iterations", iterations));
        } else if (method.equals(PRICED)) {
            settings.put("effort", effort);
        }
        Saving.policy(file, policy, scenario, method, settings, method.equals(PRICED) ? seed : 0);
    }
}
