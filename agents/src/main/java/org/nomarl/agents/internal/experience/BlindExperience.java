package org.nomarl.agents.internal.experience;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.AckPatterns;
import org.nomarl.models.internal.PolicyGraph;
import org.nomarl.models.internal.cells.CellModel;
import org.nomarl.models.internal.cells.Chain;
import org.nomarl.models.internal.cells.Moves;
import org.nomarl.models.internal.cells.UserGrid;

/** Shared experience where nothing is shown beside the state. */
public record BlindExperience(Problem problem, History history, AckCounts counts) implements SharedExperience {
    /** Past this many states in a slot, an estimate follows an unbiased sample of them. */
    private static final int QUICK_WIDTH = 1024;

    private static final int THOROUGH_WIDTH = 4096;
    private static final int ROUGH_WIDTH = 128;

    @Override
    public void see(int lane, State state, int remembered, int action, Step step, int nextHistory) {
        counts.add(remembered, action, step.acks());
    }

    @Override
    public Function<Policy, Score> estimator(boolean thorough) {
        AckShares shares = AckShares.cautious(counts, 0);
        return policy -> PolicyGraph.sampled(problem, history, policy, shares, thorough ? THOROUGH_WIDTH : QUICK_WIDTH)
                .score();
    }

    @Override
    public Function<Policy, List<Score>> redrawnEstimator(int draws, UniformRandomProvider random) {
        AckShares shares = AckShares.cautious(counts, 0);
        List<AckShares> drawn = Stream.generate(() -> AckShares.resampled(counts, random))
                .limit(draws)
                .toList();
        return policy -> {
            PolicyGraph graph = PolicyGraph.sampled(problem, history, policy, shares, ROUGH_WIDTH);
            return drawn.stream().map(graph::score).toList();
        };
    }

    @Override
    public Optional<BatchedEnvironment> replay(UniformRandomProvider random) {
        AckShares shares = AckShares.cautious(counts, 0);
        return Optional.of(new ReplayedEpisodes(history) {
            @Override
            State first(int lane) {
                return problem.initialState();
            }

            @Override
            Step play(int lane, State state, int remembered, int action) {
                return Step.of(
                        problem,
                        state,
                        action,
                        AckPatterns.acks(problem.actions(), action, shares.draw(remembered, action, random)));
            }
        });
    }

    @Override
    public void visit(Policy policy, PolicyGraph.Visitor visitor) {
        PolicyGraph.sampled(problem, history, policy, AckShares.cautious(counts, 0), QUICK_WIDTH)
                .visit(visitor);
    }

    @Override
    public Policy drawnPlan(int[] actions, double[] multipliers, UniformRandomProvider random) {
        AckShares shares = AckShares.resampled(counts, random);
        UserGrid cells = new UserGrid(problem, FeatureGrid.none(), History.none());
        int width = problem.actions().superposedUsers();
        Moves staying = Moves.of(1, (cell, entries) -> entries.add(0, 1));
        List<Chain> chains = IntStream.range(0, problem.users().size())
                .mapToObj(user -> Chain.plain(
                        staying,
                        IntStream.range(0, cells.kindCount(user))
                                .map(kind -> cells.transmission(user, kind))
                                .mapToObj(at -> new double[] {at < 0 ? 0 : shares.of(0, at / width, at % width)})
                                .toArray(double[][]::new)))
                .toList();
        return cells.plan(new CellModel(problem, chains, cells.kinds(), own -> 1), actions, multipliers)
                .policy();
    }
}
