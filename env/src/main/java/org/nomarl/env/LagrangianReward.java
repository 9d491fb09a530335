package org.nomarl.env;

/** Replaces the reward by the {@link Lagrangian} one, so that the expected return is the Lagrangian. */
public final class LagrangianReward implements Environment {
    private final Environment inner;
    private final Lagrangian lagrangian;
    private final double[] bounds;

    public LagrangianReward(Environment inner, double... multipliers) {

        this.inner = inner;
        this.lagrangian = Lagrangian.checked(inner.problem(), multipliers);
        this.bounds = inner.problem().limitBounds();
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
        return priced(inner.step(action));
    }

    @Override
    public Step step(JointAction action) {
        return priced(inner.step(action));
    }

    private Step priced(Step step) {
        return step.withReward(
                step.terminated()
                        ? lagrangian.withAllowance(step.reward(), step.costs(), bounds)
                        : lagrangian.of(step.reward(), step.costs()));
    }

    @Override
    public Sharing sharing() {
        return Sharing.INVALID;
    }
}
