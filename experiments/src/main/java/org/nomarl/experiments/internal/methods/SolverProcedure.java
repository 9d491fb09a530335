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
 * A baseline that is the best policy for the scenario, or for a variant of it.
 *
 * @param search the solver's method, as {@link SolveRequest} names it
 * @param standsIn whether the relaxation's index policy replaces an optimum that is unknown or too large to find
 */
record SolverProcedure(String search, boolean standsIn, Function<Scenario, Variant> variant)
        implements Baseline.Procedure {
    /**
     * The scenario and the allowed actions that the solver is given.
     *
     * @param form how the variant was made, where the baseline's name does not say; otherwise empty
     * @param foreign why the variant's policies do not fit the original scenario; empty if they do
     */
    record Variant(Scenario scenario, ActionFilter filter, String form, String foreign) {
        static Variant of(Scenario scenario) {
            return new Variant(scenario, ActionFilter.all(), "", "");
        }
    }

    /** An index policy that stands in for an optimum gets this share of the effort, as a comparison tunes several. */
    private static final double LESSER_EFFORT = 0.4;

    /** Effort also scales with the requested episodes over the usual number, a ratio clipped to this range. */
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
        // The relaxation's bound is needed only where neither the optimum nor a bound from fresher reports is known.
        boolean bounds = asked
                && !Solving.isPossible(scenario)
                && ExactSolver.informed(scenario).isEmpty();
        double effort = Math.max(
                LEAST_EFFORT,
                Math.min(MOST_EFFORT, (double) task.episodes() / Evaluator.usualEpisodes(scenario.problem())));
        PricedSolver solver =
                new PricedSolver(scenario, solved.filter(), (asked ? 1 : LESSER_EFFORT) * effort, task.seed());
        if (task.noDropping()) {
            solver.withoutDropping();
        }
        PricedSolution priced = bounds ? solver.solve() : solver.plan();
        return new Outcome(
                task.name(),
                task.seed(),
                new Evaluation(false, priced.estimate()),
                solved.foreign().isEmpty() ? priced.policy() : null,
                asked ? "" : "priced plan" + (solved.form().isEmpty() ? "" : ", " + solved.form()),
                null,
                priced,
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
