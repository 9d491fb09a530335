package org.nomarl.experiments.internal.methods;

import java.util.Optional;
import java.util.function.Function;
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

/**
 * A baseline that is the best policy for the scenario, or for a variant of it. Where that optimum is unknown or too large to find,
 * the relaxation's index policy stands in, and the result says so.
 *
 * @param search as {@link SolveRequest} names it
 * @param standsIn whether the index policy may stand in
 */
record SolverProcedure(String search, boolean standsIn, Function<Scenario, Variant> variant)
        implements Baseline.Procedure {
    /**
     * What the solver is given.
     *
     * @param form how the variant was made, where the baseline's name does not say; otherwise empty
     * @param foreign why its policies do not fit the original scenario; empty if they do
     */
    record Variant(Scenario scenario, ActionFilter filter, String form, String foreign) {
        static Variant of(Scenario scenario) {
            return new Variant(scenario, ActionFilter.all(), "", "");
        }
    }

    /** The share of the usual work on an index policy, for a baseline and for a scenario that is small enough to solve. */
    private static final double LESSER_EFFORT = 0.4;

    /** The work also follows the episodes that were asked for, within these shares. */
    private static final double LEAST_EFFORT = 0.05;

    private static final double MOST_EFFORT = 10;

    @Override
    public Outcome run(Baseline.Task task) {
        Variant solved = variant.apply(task.scenario());
        if (search.equals(Method.PRICED) || (standsIn && !Solving.isPossible(solved.scenario()))) {
            return indexPolicy(task, solved);
        }
        Solution solution =
                new SolveRequest(search, task.noDropping()).solve(new ExactSolver(solved.scenario(), solved.filter()));
        boolean assumes = Optimality.of(solved.scenario()) == Optimality.UNKNOWN;
        return new Outcome(
                task.name(),
                task.seed(),
                assumes
                        ? Evaluator.evaluate(task.scenario(), solution.policy(), task.episodes(), task.seed())
                        : Evaluation.of(solution),
                solved.foreign().isEmpty() ? solution.policy() : null,
                solved.form(),
                solution,
                null,
                null,
                "");
    }

    private Outcome indexPolicy(Baseline.Task task, Variant solved) {
        Scenario scenario = solved.scenario();
        boolean asked = search.equals(Method.PRICED);
        // Only the comparison's own yardstick needs the bound, and with it the whole effort.
        boolean bounds = asked
                && !Solving.isPossible(scenario)
                && ExactSolver.informed(scenario).isEmpty();
        double effort = Math.max(
                LEAST_EFFORT,
                Math.min(MOST_EFFORT, (double) task.episodes() / Evaluator.usualEpisodes(scenario.problem())));
        PricedSolver solver =
                new PricedSolver(scenario, solved.filter(), (bounds ? 1 : LESSER_EFFORT) * effort, task.seed());
        if (task.noDropping()) {
            solver.withoutDropping();
        }
        PricedSolution plan = bounds ? solver.solve() : solver.plan();
        return new Outcome(
                task.name(),
                task.seed(),
                new Evaluation(false, plan.estimate()),
                solved.foreign().isEmpty() ? plan.policy() : null,
                asked ? "" : "priced plan" + (solved.form().isEmpty() ? "" : ", " + solved.form()),
                null,
                plan,
                null,
                "");
    }

    @Override
    public Optional<Mixture> policy(Baseline.Task task) {
        String foreign = variant.apply(task.scenario()).foreign();
        if (!foreign.isEmpty()) {
            throw new InvalidInputException(task.name() + " " + foreign);
        }
        return Optional.ofNullable(run(task).policy());
    }
}
