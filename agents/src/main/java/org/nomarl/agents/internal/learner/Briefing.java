package org.nomarl.agents.internal.learner;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;

/**
 * All that a black box is told.
 *
 * @param actions those still worth trying, in ascending order; a <em>choice</em> is a place among them
 * @param steps the run's whole budget, or the length of its log
 * @param network the user's own, if any
 */
public record Briefing(
        Problem problem,
        History history,
        int[] actions,
        Scales scales,
        long seed,
        long steps,
        int rounds,
        @Nullable NetworkFactory network) {
    /** Up to this many observations, a greedy policy is kept as a table, which is smaller and faster than its network. */
    private static final double TABULATED_OBSERVATIONS = 50_000;

    public Policy compact(Policy policy) {
        return problem.observationCount() * history.size() <= TABULATED_OBSERVATIONS
                ? TablePolicy.of(problem, history, policy)
                : policy;
    }

    public int choiceOf(JointAction action) {
        return actions.length == problem.actionCount()
                ? action.number()
                : Arrays.binarySearch(actions, action.number());
    }

    public int anyAction(UniformRandomProvider random) {
        return actions[random.nextInt(actions.length)];
    }
}
