package org.nomarl.agents.internal.learner;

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
 * @param actions the transmissions still worth trying, in ascending order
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

    /** Whether a learner that scores choices builds its actions in steps. */
    public boolean isStepwise() {
        return problem.subchannels() > 1;
    }

    /** Of the transmissions that are still worth trying, a random one for each subchannel. */
    public JointAction anyAction(UniformRandomProvider random) {
        return problem.sent(subchannel -> actions[random.nextInt(actions.length)]);
    }
}
