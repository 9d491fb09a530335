package org.nomarl.experiments.internal.methods;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.SolveRequest;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.models.Mixture;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Optimality;
import org.nomarl.solver.PricedSolution;
import org.nomarl.solver.PricedSolver;
import org.nomarl.solver.Solution;

/** A solver or a baseline on one scenario. Where an optimum is unknown or too large to find, a priced plan stands in, and says so. */
record Baseline(String name, boolean noDropping, Scenario scenario, long seed, long episodes) {
    /** Of the usual work on a priced plan, for a baseline and for a scenario that is small enough to solve. */
    private static final double LESSER_EFFORT = 0.4;

    /** The work also follows the episodes that were asked for, within these shares. */
    private static final double LEAST_EFFORT = 0.05;

    private static final double MOST_EFFORT = 10;

    private static final int USERS_PER_EPISODE = 4;
    private static final int RULES_DIVISOR = 2;

    /** Tuning must see outages, so where a score is to have few episodes, it gets so many times as many, up to so many. */
    private static final long TUNING_FACTOR = 15;

    private static final long MOST_FOR_TUNING = 30_000;

    private static final List<String> ALWAYS_EXACT =
            List.of(Method.OPTIMAL, "bisection", "subgradient", Method.INDEPENDENT_PLAN, Method.UPPER_BOUND);

    Optional<Mixture> policy() {
        String instead = switch (name) {
            case Method.FDMA ->
                "is a policy for other receivers; put \"access\": \"fdma\" in the scenario, and solve that";
            case Method.FINE_POWER ->
                "is a policy for other actions; put " + fine().line() + " in the scenario, and solve that";
            case Baselines.PROPORTIONAL_FAIR -> "keeps running means, which no policy holds; it can only be scored";
            default -> "";
        };
        if (!instead.isEmpty()) {
            throw new InvalidInputException(name + " " + instead);
        }
        return name.equals("random") ? Optional.empty() : rule().or(() -> Optional.ofNullable(solve().policy()));
    }

    private FinePower fine() {
        return FinePower.of(scenario)
                .orElseThrow(() -> new InvalidInputException(
                        "the scenario's splits are fine already, or finer ones would make too many transmissions"));
    }

    /** A rule takes longer the more users it weighs, so it gets fewer episodes. */
    private long rulesEpisodes(long asked) {
        return Math.max(2, asked / Math.max(RULES_DIVISOR, scenario.links().size() / USERS_PER_EPISODE));
    }

    private TunedRules rules() {
        return new TunedRules(
                scenario,
                rulesEpisodes(Math.max(episodes, Math.min(MOST_FOR_TUNING, TUNING_FACTOR * episodes))),
                noDropping,
                seed);
    }

    Outcome run() {
        if (name.equals("random")) {
            return new Outcome(name, seed, Evaluator.evaluateRandom(scenario, episodes, seed), null);
        }
        if (name.equals(Baselines.PROPORTIONAL_FAIR)) {
            return new Outcome(name, seed, rules().proportionalFair(), null);
        }
        return rule().map(policy -> new Outcome(
                        name, seed, Evaluator.evaluate(scenario, policy, rulesEpisodes(episodes), seed), policy))
                .orElseGet(this::solve);
    }

    private Optional<Mixture> rule() {
        return Optional.ofNullable(
                switch (name) {
                    case "heuristic" -> rules().heuristic();
                    case "round-robin" -> rules().roundRobin();
                    case "near-far" -> rules().nearFar();
                    // Limits that nothing can meet leave the solver with its safest policy.
                    case Method.SAFEST ->
                        rules().restricted(new ExactSolver(Solving.withLimitsScaled(scenario, 1e-9))
                                .onItsGrid()
                                .policy());
                    case Method.LINK_ADAPTATION -> rules().linkAdaptation();
                    case Method.NO_REPORTS ->
                        scenario.hasMemory() && ExactSolver.isPractical(scenario.withReports(null))
                                ? rules().withoutReports()
                                : null;
                    default -> null;
                });
    }

    private Outcome solve() {
        Scenario solved = solved();
        boolean foreign = name.equals(Method.FDMA) || name.equals(Method.FINE_POWER);
        String step = name.equals(Method.FINE_POWER) && fine().parts() != 100 ? "step " + fine().step() : "";
        if (name.equals(Method.PRICED) || (!ALWAYS_EXACT.contains(name) && !Solving.isPossible(solved))) {
            boolean bounds = name.equals(Method.PRICED)
                    && !Solving.isPossible(solved)
                    && ExactSolver.informed(solved).isEmpty();
            PricedSolver solver = new PricedSolver(
                    solved,
                    filter(),
                    (bounds ? 1 : LESSER_EFFORT)
                            * Math.max(
                                    LEAST_EFFORT,
                                    Math.min(
                                            MOST_EFFORT,
                                            (double) episodes / Evaluator.usualEpisodes(solved.problem()))),
                    seed);
            if (noDropping) {
                solver.withoutDropping();
            }
            PricedSolution plan = bounds ? solver.solve() : solver.plan();
            return new Outcome(
                    name,
                    seed,
                    new Evaluation(false, plan.estimate()),
                    foreign ? null : plan.policy(),
                    name.equals(Method.PRICED) ? "" : "priced plan" + (step.isEmpty() ? "" : ", " + step),
                    null,
                    plan,
                    null);
        }
        Solution solution = new SolveRequest(
                        name.equals("bisection") || name.equals("subgradient") ? name : Method.OPTIMAL, noDropping)
                .solve(new ExactSolver(solved, filter()));
        boolean assumes = Optimality.of(solved) == Optimality.UNKNOWN;
        return new Outcome(
                name,
                seed,
                assumes ? Evaluator.evaluate(scenario, solution.policy(), episodes, seed) : Evaluation.of(solution),
                foreign ? null : solution.policy(),
                step,
                solution,
                null,
                null);
    }

    /** The scenario that the solver is given. */
    private Scenario solved() {
        boolean unknown = Optimality.of(scenario) == Optimality.UNKNOWN;
        if (name.equals(Method.OPTIMAL) && unknown) {
            throw new InvalidInputException("this channel has memory, and its optimum is unknown; use the method "
                    + Method.UPPER_BOUND + ", " + Method.PRICED + " or " + Method.INDEPENDENT_PLAN);
        }
        if (name.equals(Method.UPPER_BOUND) && !Solving.isPossible(scenario)) {
            return ExactSolver.informed(scenario)
                    .orElseThrow(() -> new InvalidInputException(
                            "this scenario's upper bound is no policy; use the method " + Method.PRICED));
        }
        if (name.equals(Method.INDEPENDENT_PLAN) && !unknown && scenario.hasMemory()) {
            throw new InvalidInputException("the optimum of this scenario is known; use the method " + Method.OPTIMAL
                    + " or " + Method.NO_REPORTS);
        }
        return switch (name) {
            case Method.NO_REPORTS -> scenario.withReports(null);
            case Method.FDMA -> scenario.withReception(scenario.reception().withSplitBand());
            case Method.FINE_POWER -> fine().scenario();
            default -> scenario;
        };
    }

    private ActionFilter filter() {
        int users = scenario.problem().users().size();
        return switch (name) {
            case "order-1>2" -> ActionFilter.order(List.of(0, 1));
            case "order-2>1" -> ActionFilter.order(List.of(1, 0));
            case "order-ascending" ->
                ActionFilter.order(IntStream.range(0, users).boxed().toList());
            case "order-descending" ->
                ActionFilter.order(IntStream.range(0, users)
                        .map(user -> users - 1 - user)
                        .boxed()
                        .toList());
            case "oma" -> ActionFilter.oneUserPerSlot();
            default -> ActionFilter.all();
        };
    }
}
