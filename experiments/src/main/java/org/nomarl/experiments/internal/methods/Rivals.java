package org.nomarl.experiments.internal.methods;

import java.util.Comparator;
import java.util.Optional;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.experiments.internal.Answer;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.PricedAnswer;
import org.nomarl.solver.PricedSolution;
import org.nomarl.solver.UpperBound;

/** Tries the tuned schedulers against an index policy, so that it never loses to a plain rule in silence. */
public final class Rivals {
    /** No policy can beat by much one that is within this share of the bound, so the rules are then not run. */
    private static final double NEAR_THE_BOUND = 0.01;

    /** The slots that score a rule at an effort of 1. They are few, as it only has to show a clear lead. */
    private static final double SLOTS = 2e4;

    private Rivals() {}

    /** A warning that names the best rule, if one keeps the limits and does better than the answer's index policy. */
    public static Optional<String> warning(Scenario scenario, Answer answer, double effort, long seed) {
        if (!(answer instanceof PricedAnswer priced) || priced.restricted() || isSettled(scenario, priced.solution())) {
            return Optional.empty();
        }
        PricedSolution plan = priced.solution();
        boolean kept = plan.estimate().score().keepsLimits(scenario.problem());
        Goal goal = Goal.of(scenario.problem());
        return Baselines.rules(scenario).parallelStream()
                .flatMap(rule ->
                        tried(new Baseline(rule.name(), rule.procedure(), priced.noDropping()), scenario, effort, seed)
                                .stream())
                .filter(outcome -> outcome.score().keepsLimits(scenario.problem())
                        && (!kept
                                || outcome.evaluation().estimate().objectiveInterval()[0]
                                        > plan.estimate().objectiveInterval()[1]))
                .max(Comparator.comparingDouble(outcome -> outcome.score().objective()))
                .map(
                        best -> "the baseline " + best.method() + " does better here than the priced plan: it gets "
                                + goal.amount(Numbers.fixed(best.score().objective(), 4))
                                + " and seems to keep the limits, which is not confirmed; 'noma evaluate' takes its name as a policy");
    }

    private static boolean isSettled(Scenario scenario, PricedSolution plan) {
        if (!plan.confirmed()) {
            return plan.bound().filter(UpperBound::findsNoPolicy).isPresent();
        }
        return scenario.problem().objective().isConstant()
                || plan.bound()
                        .filter(bound ->
                                bound.throughput() - plan.estimate().score().objective()
                                        <= NEAR_THE_BOUND * Math.abs(bound.throughput()))
                        .isPresent();
    }

    private static Optional<Outcome> tried(Baseline rule, Scenario scenario, double effort, long seed) {
        try {
            return Optional.of(rule.run(
                    scenario,
                    seed,
                    (long) Math.max(
                            2, effort * SLOTS / Math.max(10, scenario.problem().slots())),
                    TrainingListener.silent()));
        } catch (InvalidInputException doesNotApply) {
            return Optional.empty();
        }
    }
}
