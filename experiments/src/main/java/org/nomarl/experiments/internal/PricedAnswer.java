package org.nomarl.experiments.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.Evaluation;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.solver.PricedSolution;
import org.nomarl.solver.PricedSolver;
import org.nomarl.solver.UpperBound;

/**
 * The index policy of the Lagrangian relaxation, reported with the relaxation's upper bound.
 *
 * @param restricted whether the policy and the bound use only some of the transmissions
 */
public record PricedAnswer(Problem problem, PricedSolution solution, boolean restricted, boolean noDropping)
        implements Answer {
    @Override
    public Mixture policy() {
        return solution.policy();
    }

    @Override
    public boolean feasible() {
        return solution.confirmed();
    }

    private Optional<UpperBound> refutation() {
        // A sampled bound can be wrong too, so it never overrules a policy whose limits were confirmed.
        return solution.bound().filter(bound -> bound.provesInfeasible() && !feasible());
    }

    private Yardstick yardstick() {
        return solution.bound().map(bound -> Yardstick.of(bound, problem)).orElse(Yardstick.NONE);
    }

    @Override
    public List<String> warnings() {
        if (feasible()) {
            return Stream.concat(
                            solution.warnings().stream(),
                            Dropping.warning(problem, solution.estimate().score()).stream())
                    .toList();
        }
        String risk = "each try spends a new risk of " + Numbers.percent(1 - PricedSolver.CONFIDENCE)
                + " of a wrong confirmation, and these add up";
        if (refutation().isEmpty() && !solution.warnings().isEmpty()) {
            return Stream.concat(
                            solution.warnings().stream(),
                            Stream.of("the plan's limits could not be confirmed; " + risk))
                    .toList();
        }
        return refutation().isPresent()
                ? List.of()
                : List.of("the plan's limits could not be confirmed" + (noDropping ? " without dropping" : "")
                        + ", and the bound does not prove that they cannot be met; they are very tight, or too small for "
                        + Numbers.count((double) solution.episodes())
                        + " episodes to show. --effort 10 plays ten times as many, but " + risk);
    }

    @Override
    public Json json() {
        Estimate estimate = solution.estimate();
        Json json = Verdicts.json(new Evaluation(false, estimate), problem)
                .put("feasible", feasible())
                .put("multipliers", ScoreFigures.byReliableUser(problem, solution.multipliers()))
                .putAll(ScoreFigures.json(problem, estimate, solution.multipliers()))
                .putAll(yardstick().json(estimate, feasible()))
                .put("confirmed", feasible())
                .put("confidence", PricedSolver.CONFIDENCE)
                .put("episodes", solution.episodes())
                .put("provedInfeasible", refutation().isPresent())
                .put("optimality", "unknown")
                .put("noDropping", noDropping)
                .put("assumesIndependentFading", false);
        solution.bound()
                .filter(unused -> !feasible())
                .ifPresent(bound -> json.put(
                        "lowestOutage",
                        Score.of(problem, 0, bound.leastOutages()).outage()));
        return json;
    }

    @Override
    public String text() {
        Estimate estimate = solution.estimate();
        Goal goal = Goal.of(problem);
        double[] ends = estimate.objectiveInterval();
        String value = Solving.withError(estimate.score().objective(), (ends[1] - ends[0]) / 2, 4);
        Table table = new Table(goal.weighted() ? "priced plan's objective" : "priced plan", goal.perEpisode(value));
        ScoreTable.addLimits(table, problem, estimate);
        ScoreTable.addUsage(table, problem, estimate.score());
        table.add(
                "limits",
                Verdicts.isUnlimited(problem)
                        ? Verdicts.UNLIMITED
                        : (feasible()
                                        ? "confirmed together at " + Numbers.exact(PricedSolver.CONFIDENCE)
                                        : "not confirmed")
                                + ", on " + Numbers.count((double) solution.episodes()) + " fresh episodes");
        Yardstick bound = yardstick();
        return table.text() + "\n\n"
                + (feasible() && problem.objective().isConstant()
                        ? "No policy can earn anything here, so this is the plan whose most used limit is used least."
                        : feasible() && bound.isBound()
                                ? "The optimum " + (restricted ? "under this restriction " : "")
                                        + (bound.estimated() ? "is estimated to lie" : "lies") + " between the plan's "
                                        + value + " and the " + bound.name() + "'s "
                                        + goal.amount(Solving.withError(bound.bound(), bound.error(), 4))
                                        + (goal.isMixed()
                                                ? ": the plan's gap to the " + bound.name() + " is "
                                                        + bound.text(estimate, true)
                                                : ": the plan gets " + bound.text(estimate, true) + " of the "
                                                        + bound.name())
                                        + "."
                                : refutation()
                                        .map(proof -> UpperBounds.infeasibility(proof, problem))
                                        .or(() -> solution.bound().map(known -> UpperBounds.text(known, problem)))
                                        .orElse("No upper bound is known for this fading's memory."));
    }
}
