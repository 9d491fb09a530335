package org.nomarl.agents.internal.experience;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.AckPatterns;
import org.nomarl.models.internal.PolicyGraph;

/** Shared experience where nothing is shown beside the state. */
public record BlindExperience(Problem problem, History history, AckCounts counts) implements SharedExperience {
    /** Past this many states in a slot, an estimate follows an unbiased sample of them. */
    private static final int QUICK_WIDTH = 1024;

    private static final int THOROUGH_WIDTH = 4096;

    @Override
    public void add(State state, int remembered, int action, Step step) {
        counts.add(remembered, action, step.acks());
    }

    @Override
    public Score estimate(Policy policy, boolean thorough) {
        return PolicyGraph.sampled(
                        problem,
                        history,
                        policy,
                        AckShares.cautious(counts, 0),
                        thorough ? THOROUGH_WIDTH : QUICK_WIDTH)
                .score();
    }

    @Override
    public BatchedEnvironment replay(UniformRandomProvider random) {
        AckShares shares = AckShares.cautious(counts, 0);
        return new ReplayedEpisodes(history) {
            @Override
            State first() {
                return problem.initialState();
            }

            @Override
            Step play(State state, int remembered, int action) {
                return Step.of(
                        problem,
                        state,
                        action,
                        AckPatterns.acks(problem.actions(), action, shares.draw(remembered, action, random)));
            }
        };
    }
}
