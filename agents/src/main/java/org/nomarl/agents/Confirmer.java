package org.nomarl.agents;

import java.util.List;
import org.nomarl.agents.internal.run.GivenPolicies;
import org.nomarl.env.Checks;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.LastAttempt;

/** Confirms the limits of policies that were trained elsewhere, by the test that ends a built-in learner's run. */
public final class Confirmer {
    private Confirmer() {}

    /**
     * Scores the policies, then confirms their best mixture on fresh episodes. The result has no multipliers or
     * learning curve. The confidence holds for one call: repeating the call until it confirms voids the guarantee.
     */
    public static TrainingResult confirm(
            Environment environment, List<Mixture> policies, long steps, double confidence, long seed) {
        return confirm(environment, policies, steps, confidence, false, seed);
    }

    /**
     * Confirms as the other overload does. With {@code noDropping}, only policies that drop no payload on purpose are
     * mixed, and each makes a last attempt at any payload that it has not begun to deliver.
     */
    public static TrainingResult confirm(
            Environment environment,
            List<Mixture> policies,
            long steps,
            double confidence,
            boolean noDropping,
            long seed) {
        if (noDropping) {
            LastAttempt.check(environment.problem());
        }
        Checks.count("policies", policies.size(), Integer.MAX_VALUE);
        Checks.range("confidence", confidence, 0.5, 1 - 1e-9);
        Checks.range(
                "steps",
                (double) steps,
                4.0 * policies.size() * environment.problem().slots(),
                1e12);
        for (Mixture policy : policies) {
            policy.checkFits(environment.problem());
            if (policy.history().slots() > 0) {
                throw new InvalidInputException("policies that remember earlier slots cannot be mixed with others");
            }
        }
        return Training.result(GivenPolicies.confirm(
                environment,
                policies.stream()
                        .map(policy -> new Mixture(environment.problem(), History.none(), policy.components()))
                        .distinct()
                        .toList(),
                steps,
                confidence,
                noDropping,
                seed));
    }
}
