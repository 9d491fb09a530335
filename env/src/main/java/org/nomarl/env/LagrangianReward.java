package org.nomarl.env;

import org.nomarl.env.internal.Checks;

/** Adds Σ λ·(δ − cost) to the last slot's reward, so that the expected return is the Lagrangian. */
public final class LagrangianReward implements Environment {
    private final Environment inner;
    private final double[] multipliers;
    private final double[] maxOutages;

    public LagrangianReward(Environment inner, double... multipliers) {
        Checks.multipliers(multipliers, inner.problem().limitCount());
        this.inner = inner;
        this.multipliers = multipliers.clone();
        this.maxOutages = inner.problem().maxOutages();
    }

    @Override
    public Problem problem() {
        return inner.problem();
    }

    @Override
    public State reset(long seed) {
        return inner.reset(seed);
    }

    @Override
    public State reset() {
        return inner.reset();
    }

    @Override
    public Step step(int action) {
        Step step = inner.step(action);
        double reward = step.reward();
        for (int limit = 0; step.terminated() && limit < multipliers.length; limit++) {
            reward += multipliers[limit] * (maxOutages[limit] - step.costs()[limit]);
        }
        return new Step(step.state(), step.acks(), reward, step.costs(), step.terminated(), step.truncated());
    }
}
