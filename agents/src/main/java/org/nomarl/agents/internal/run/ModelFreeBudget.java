package org.nomarl.agents.internal.run;

import static java.util.Objects.requireNonNull;

import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Node;

/** The budget of model-free DQN at its default settings, which a user's own learner gets too. */
public final class ModelFreeBudget {
    private static final OnlineSettings USUAL =
            requireNonNull(RunConfig.read(new Recipe(Algorithm.DQN, Node.empty("settings"), null, null), true)
                    .online());

    private ModelFreeBudget() {}

    public static long usualSteps(Problem problem) {
        return USUAL.usualBudget(problem);
    }

    /** The part of a run's steps that is left for learning, in whole episodes, after its tests and its confirmation. */
    public static long learningSteps(Problem problem, long steps) {
        Regime modelFree = new Regime(true, false, false, true, true, false, false, false);
        long left = steps / problem.slots() - Budget.confirming(problem, USUAL, modelFree, steps);
        return (left - Budget.testing(USUAL, left, steps / problem.slots())) * problem.slots();
    }
}
