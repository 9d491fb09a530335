package org.nomarl.solver;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Arrivals;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.model.Outcomes;

/** The regret V(s) − Q(s, a) in packets, whose expected sum over an episode is f(λ) less the policy's Lagrangian. */
public final class Regret {
    private final AckModel model;
    private final Lagrangian prices;
    private final ToDoubleFunction<State> values;

    Regret(AckModel model, Lagrangian prices, ToDoubleFunction<State> values) {
        this.model = model;
        this.prices = prices;
        this.values = values;
    }

    /** The state must be one that some policy can reach. */
    public double of(State state, int action) {
        return of(state, model.problem().action(action));
    }

    public synchronized double of(State state, JointAction action) {
        Outcomes outcomes = model.outcomes(action, 0, 0);
        double[] means = model.means(action, 0, 0);
        double actionValue = prices.of(means[0], Arrays.copyOfRange(means, 1, means.length));
        for (int at = 0; at < outcomes.probabilities().length; at++) {
            actionValue += outcomes.probabilities()[at]
                    * valueOf(model.problem().afterstates(state, action, outcomes.acks()[at]), state);
        }
        return Math.max(0, values.applyAsDouble(state) - actionValue);
    }

    /** The value of these afterstates of the slot that is played in {@code from}. */
    private double valueOf(int[] after, State from) {
        Problem problem = model.problem();
        int slotsLeft = from.slotsLeft();
        double[] value = new double[1];
        for (UserProcess process : problem.evolving()) {
            value[0] -= prices.perCost(problem, process, from) * process.cost(after[process.index()], slotsLeft);
        }
        Arrivals.forEach(
                problem.evolving(),
                after,
                slotsLeft - 1,
                (next, probability) ->
                        value[0] += probability * values.applyAsDouble(problem.state(slotsLeft - 1, next)));
        return value[0];
    }
}
