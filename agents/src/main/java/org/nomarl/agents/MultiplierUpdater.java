package org.nomarl.agents;

import org.nomarl.agents.internal.dual.DualAscent;
import org.nomarl.agents.internal.dual.PidController;
import org.nomarl.agents.internal.dual.Updater;

/** Updates the Lagrange multiplier λ of one limit. Each limit has an updater of its own. */
public interface MultiplierUpdater {
    /**
     * The next multiplier, at least 0.
     *
     * @param outage the greedy policy's estimated outage under the current multiplier
     * @param target the outage to aim for
     * @param unit the scale of one slot's reward, as a yardstick for small multipliers
     */
    double update(double multiplier, double outage, double target, double unit);

    /**
     * Projected dual ascent on log(λ + unit), driven by the relative violation, so it suits any scale of λ and of the
     * limit. The step grows while the violation keeps its sign and shrinks when the sign flips.
     */
    static MultiplierUpdater dualAscent(double firstStep) {
        return new DualAscent(firstStep)::update;
    }

    /** The textbook rule: λ ← max(0, λ + step·(outage − target)). */
    static MultiplierUpdater fixedStep(double step) {
        return Updater.fixedStep(step)::update;
    }

    /** A PID controller of log(λ + unit) on the relative violation. */
    static MultiplierUpdater pid(double proportional, double integral, double derivative) {
        return new PidController(proportional, integral, derivative)::update;
    }
}
