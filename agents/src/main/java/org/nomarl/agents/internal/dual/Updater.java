package org.nomarl.agents.internal.dual;

/** Updates one limit's Lagrange multiplier. {@code unit} is the scale of one slot's reward. */
public interface Updater {
    double update(double multiplier, double cost, double target, double unit);

    /** The textbook rule: λ ← max(0, λ + step·(cost − target)). */
    static Updater fixedStep(double step) {
        return (multiplier, cost, target, unit) -> Math.max(0, multiplier + step * (cost - target));
    }
}
