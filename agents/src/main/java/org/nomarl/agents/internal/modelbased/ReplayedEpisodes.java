package org.nomarl.agents.internal.modelbased;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;

/** Episodes simulated on the counted model, along the features of real episodes. They cost no environment steps. */
public final class ReplayedEpisodes implements BatchedEnvironment {
    private final AckCounts counts;
    private final AckSampler model;
    private final UniformRandomProvider random;
    private State[] states = {};
    private int[] histories = {};
    private float[][] trails = {};

    private ReplayedEpisodes(AckCounts counts, AckSampler model, UniformRandomProvider random) {
        this.counts = counts;
        this.random = random;
        this.model = model;
    }

    /** Returns empty if the problem has features and no whole episode's features have been recorded yet. */
    public static Optional<BatchedEnvironment> of(AckCounts counts, AckSampler model, UniformRandomProvider random) {
        return counts.hasFeatures() && counts.trailCount() == 0
                ? Optional.empty()
                : Optional.of(new ReplayedEpisodes(counts, model, random));
    }

    @Override
    public State[] reset(int lanes) {
        trails = new float[lanes][];
        Arrays.setAll(trails, lane -> counts.hasFeatures() ? counts.trails().draw(random) : new float[0]);
        Problem problem = counts.problem();
        State before = problem.beforeStart();
        states = Arrays.stream(trails)
                .map(trail ->
                        counts.trails().showing(problem.initialState(problem.drawArrivals(before, random)), trail))
                .toArray(State[]::new);
        histories = new int[lanes];
        model.beginEpisodes(lanes, random);
        return states.clone();
    }

    @Override
    public Step[] step(int[] actions) {
        return step(Arrays.stream(actions).mapToObj(counts.problem()::action).toArray(JointAction[]::new));
    }

    @Override
    public Step[] step(JointAction[] actions) {
        Step[] steps = new Step[actions.length];
        for (int lane = 0; lane < steps.length; lane++) {
            State ahead = counts.trails().showing(new State(states[lane].slotsLeft() - 1), trails[lane]);
            long acks = model.draw(lane, actions[lane], states[lane], histories[lane], ahead, random);
            steps[lane] = Step.of(
                            counts.problem(),
                            states[lane],
                            actions[lane],
                            acks,
                            counts.problem().drawArrivals(states[lane], random))
                    .withFeatures(ahead.features());
            histories[lane] = counts.history().next(histories[lane], actions[lane], acks);
            states[lane] = steps[lane].state();
        }
        return steps;
    }
}
