package org.nomarl.experiments.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.Evaluator;
import org.nomarl.models.Mixture;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.LeastSlackScheduler;
import org.nomarl.solver.Optimality;
import org.nomarl.solver.PricedSolution;
import org.nomarl.solver.PricedSolver;
import org.nomarl.solver.Solution;

/** A solver or a baseline on one scenario. Where an optimum is unknown or too large to find, a priced plan stands in, and says so. */
record Baseline(String name, Scenario scenario, long seed, long episodes) {
    /** Of the usual work on a priced plan, for a baseline and for a scenario that is small enough to solve. */
    private static final double LESSER_EFFORT = 0.4;

    private static final List<String> ALWAYS_EXACT = List.of(Method.OPTIMAL, "bisection", "subgradient", Method.INDEPENDENT_PLAN, Method.UPPER_BOUND);

    Optional<Mixture> policy() {
        return name.equals("random") ? Optional.empty() : rule().or(() -> Optional.ofNullable(solve().policy()));
    }

    Outcome run() {
        if (name.equals("random")) {
            return new Outcome(name, seed, Evaluator.evaluateRandom(scenario, episodes, seed), null);
        }
        return rule().map(policy -> new Outcome(name, seed, Evaluator.evaluate(scenario, policy, episodes, seed), policy)).orElseGet(this::solve);
    }

    private Optional<Mixture> rule() {
        return Optional.ofNullable(switch (name) {
            case "heuristic" -> Mixture.of(scenario.problem().withFeatures(List.of()), new LeastSlackScheduler(scenario));
            // Limits that nothing can meet leave the solver with its safest policy.
            case Method.SAFEST -> new ExactSolver(Solving.withLimitsScaled(scenario, 1e-9)).optimal().policy();
            case Method.LINK_ADAPTATION -> Tuning.linkAdaptation(scenario, episodes, seed);
            case Method.NO_REPORTS -> scenario.hasMemory() && ExactSolver.isPractical(scenario.withReports(null)) ? Tuning.withoutReports(scenario, episodes, seed) : null;
            default -> null;
        });
    }

    private Outcome solve() {
        Scenario solved = solved();
        if (name.equals(Method.PRICED) || (!ALWAYS_EXACT.contains(name) && !Solving.isPossible(solved))) {
            PricedSolution plan = new PricedSolver(solved, filter(), name.equals(Method.PRICED) && !ExactSolver.isPractical(solved) ? 1 : LESSER_EFFORT, seed).solve();
            return new Outcome(name, seed, new Evaluation(false, plan.estimate()), plan.policy(), name.equals(Method.PRICED) ? "" : "priced plan", null, plan, null);
        }
        Solution solution = new SolveRequest(name.equals("bisection") || name.equals("subgradient") ? name : Method.OPTIMAL, null, false).solve(new ExactSolver(solved, filter()));
        boolean assumes = Optimality.of(solved) == Optimality.UNKNOWN;
        return new Outcome(name, seed, assumes ? Evaluator.evaluate(scenario, solution.policy(), episodes, seed) : Evaluation.of(solution), solution.policy(), "", solution, null, null);
    }

    /** The scenario that the solver is given. */
    private Scenario solved() {
        boolean unknown = Optimality.of(scenario) == Optimality.UNKNOWN;
        if (name.equals(Method.OPTIMAL) && unknown) {
            throw new InvalidInputException("this channel has memory, and its optimum is unknown; use the method " + Method.UPPER_BOUND + ", " + Method.PRICED + " or " + Method.INDEPENDENT_PLAN);
        }
        if (name.equals(Method.UPPER_BOUND) && !Solving.isPossible(scenario)) {
            return ExactSolver.informed(scenario).orElseThrow(() -> new InvalidInputException("this scenario's upper bound is no policy; use the method " + Method.PRICED));
        }
        if (name.equals(Method.INDEPENDENT_PLAN) && !unknown && scenario.hasMemory()) {
            throw new InvalidInputException("the optimum of this scenario is known; use the method " + Method.OPTIMAL + " or " + Method.NO_REPORTS);
        }
        return name.equals(Method.NO_REPORTS) ? scenario.withReports(null) : scenario;
    }

    private ActionFilter filter() {
        int users = scenario.problem().users().size();
        return switch (name) {
            case "order-1>2" -> ActionFilter.order(List.of(0, 1));
            case "order-2>1" -> ActionFilter.order(List.of(1, 0));
            case "order-ascending" -> ActionFilter.order(IntStream.range(0, users).boxed().toList());
            case "order-descending" -> ActionFilter.order(IntStream.range(0, users).map(user -> users - 1 - user).boxed().toList());
            case "oma" -> ActionFilter.oneUserPerSlot();
            default -> ActionFilter.all();
        };
    }
}
