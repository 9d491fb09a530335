package org.nomarl.agents.internal.modelfree;

import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.internal.decomposed.DecomposedQ;
import org.nomarl.models.internal.decomposed.Layout;
import org.nomarl.models.internal.play.Slot;

/**
 * One user's part of a slot, with the target y = r_k + V_k(s′) for its term Q_k = W + g·m of a {@link DecomposedQ}. Its
 * reward r_k is its own costs, at their multipliers and its weight.
 *
 * @param row the row of the user's state
 * @param column the place of the signal's m in that row, or 0 if the user waited
 * @param gate the place of the signal's g among the user's gates
 */
record UserTransition(UserProcess process, int row, int column, int gate, double target) {
    /** Every process's transition. {@code nextValues} has each one's V_k(s′), which is 0 after the last slot. */
    static UserTransition[] of(DecomposedQ q, Slot slot, float[] nextValues, double[] grading) {
        Layout layout = q.layout();
        Problem problem = layout.problem();
        double[] targets = new double[nextValues.length];
        for (int at = 0; at < slot.costs().length; at++) {
            Limit limit = problem.limits().get(at);
            if (limit.profile().chargedByProcess()) {
                int index = problem.processOfUser(limit.user());
                // An age costs in every slot. Charging only its excess over the limit keeps the values small.
                double cost = Objectives.graded(problem, slot, at, grading)
                        - (limit.isStated() && !limit.profile().rare() ? limit.bound() / problem.slots() : 0);
                targets[index] -= q.prices().charge(at, cost)
                        + problem.processes().get(index).penalty() * cost;
            }
        }
        Signal[] signals = new Signal[targets.length];
        for (Signal signal : slot.action().signals()) {
            if (signal.isReliable()) {
                signals[signal.payload()] = signal;
            }
        }
        UserTransition[] all = new UserTransition[targets.length];
        for (int index = 0; index < all.length; index++) {
            UserProcess process = problem.processes().get(index);
            Signal signal = process.backlog(slot.state().of(process)) == 0 ? null : signals[index];
            all[index] = new UserTransition(
                    process,
                    layout.row(process, slot.state()),
                    signal == null ? 0 : layout.column(signal),
                    signal == null ? 0 : layout.gate(signal, layout.contexts().of(slot.state(), process.user())),
                    targets[index] + nextValues[index]);
        }
        return all;
    }

    /** The place of W in the user's table of values. */
    int start(DecomposedQ q) {
        return row * q.layout().width(process.user());
    }

    /** W, the value of waiting. */
    double waiting(DecomposedQ q) {
        return q.values()[process.index()][start(q)];
    }

    /** g, which is 0 for a user who waited. */
    double gate(DecomposedQ q) {
        return column == 0 ? 0 : q.gates()[process.user()][gate];
    }

    /** m, which is 0 for a user who waited. */
    double value(DecomposedQ q) {
        return column == 0 ? 0 : q.values()[process.index()][start(q) + column];
    }

    /** The temporal-difference error δ = y − (W + g·m). */
    double error(DecomposedQ q) {
        return target - waiting(q) - gate(q) * value(q);
    }
}
