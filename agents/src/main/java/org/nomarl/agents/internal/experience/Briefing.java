package org.nomarl.agents.internal.experience;

import org.nomarl.agents.Task;
import org.nomarl.env.Problem;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;

/**
 * All that an agent is told. See {@link Task}, which is the part that agents of users get.
 *
 * @param scales the sizes of rewards and features
 * @param asReleased whether the run must go on by the methods of 0.1.0, which began it
 */
public record Briefing(
        Problem problem,
        History history,
        int[] actions,
        SharedExperience experience,
        Scales scales,
        long seed,
        long steps,
        int rounds,
        boolean asReleased) {
    /** Up to this many observations, a greedy policy is kept as a table, which is smaller and faster than its network. */
    private static final double TABULATED_OBSERVATIONS = 50_000;

    public AckCounts counts() {
        return experience.counts();
    }

    public Policy compact(Policy network) {
        return problem.observationCount() * history.size() <= TABULATED_OBSERVATIONS
                ? TablePolicy.of(problem, history, network)
                : network;
    }
}
