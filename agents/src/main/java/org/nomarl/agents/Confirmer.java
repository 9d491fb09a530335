package org.nomarl.agents;

import java.util.List;
import org.nomarl.agents.internal.run.GivenPolicies;
import org.nomarl.env.Checks;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.LastAttempt;

/** Gives policies from anywhere the confirmation that the built-in learners get. */
public final class Confirmer {
    private Confirmer() {}

    /**
     * Spends the steps on scoring the policies, and then on confirming their best mixture with fresh episodes. The result
     * has no multipliers or curve. Each call is one look: calling again until it confirms voids the confidence.
     */
    public static TrainingResult confirm(
            Environment environment, List<Mixture> policies, long steps, double confidence, long seed) {
        return confirm(environment, policies, steps, confidence, false, seed);
    }

    /**
     * The same, optionally among the policies that drop no payload on purpose. Each of those then makes a last attempt at any payload
     * that it has not begun.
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
