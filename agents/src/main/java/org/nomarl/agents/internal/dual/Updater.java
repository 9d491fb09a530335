package org.nomarl.agents.internal.dual;

/** Moves the multiplier of one limit. The unit is the most reward that a slot can earn. */
public interface Updater {
    double update(double multiplier, double cost, double target, double unit);

    /** The textbook rule: λ ← max(0, λ + step·(cost − target)). */
    static Updater fixedStep(double step) {
        return (multiplier, cost, target, unit) -> Math.max(0, multiplier + step * (cost - target));
    }
}
