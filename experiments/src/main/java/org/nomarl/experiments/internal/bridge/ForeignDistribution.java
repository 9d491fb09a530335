package org.nomarl.experiments.internal.bridge;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.internal.StochasticPolicy;

/** A stochastic policy on one subchannel, whose probabilities another language computes. */
public final class ForeignDistribution implements StochasticPolicy {
    public interface Probabilities {
        /** Maps observations {@code [row * width + column]} to {@code [row * actions + action]}. Each row sums to 1. */
        double[] of(float[] observations);
    }

    private final Problem problem;
    private final Probabilities probabilities;
    private final UniformRandomProvider random;

    ForeignDistribution(Problem problem, Probabilities probabilities, UniformRandomProvider random) {
        this.problem = problem;
        this.probabilities = probabilities;
        this.random = random;
    }

    @Override
    public List<Map<JointAction, Double>> probabilities(State[] states) {
        double[] given = probabilities.of(ForeignPolicy.rows(problem, states));
        List<Map<JointAction, Double>> all = new ArrayList<>();
        for (int first = 0; first < given.length; first += problem.actionCount()) {
            Map<JointAction, Double> own = new LinkedHashMap<>();
            for (int action = 0; action < problem.actionCount(); action++) {
                if (given[first + action] > 0) {
                    own.put(problem.action(action), given[first + action]);
                }
            }
            all.add(own);
        }
        return all;
    }

    @Override
    public synchronized JointAction[] choose(State[] states, int[] histories) {
        double[] given = probabilities.of(ForeignPolicy.rows(problem, states));
        JointAction[] actions = new JointAction[states.length];
        for (int row = 0; row < actions.length; row++) {
            double left = random.nextDouble();
            for (int action = 0; action < problem.actionCount() && left >= 0; action++) {
                double probability = given[row * problem.actionCount() + action];
                left -= probability;
                actions[row] = probability > 0 ? problem.action(action) : actions[row];
            }
        }
        return actions;
    }
}
