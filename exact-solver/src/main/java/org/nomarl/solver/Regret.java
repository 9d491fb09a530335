package org.nomarl.solver;

import java.util.List;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.models.internal.ActionEffect;
import org.nomarl.models.internal.MissRates;

/**
 * What each action gives up against the best one, in packets, with outages priced by the multipliers. Summed over the
 * states that a policy visits, it is f(λ) less the policy's Lagrangian.
 */
public final class Regret {
    private final Dynamics dynamics;
    private final MissRates missRates;
    private final double[] multipliers;
    private final List<double[]> values;

    Regret(Dynamics dynamics, MissRates missRates, double[] multipliers, List<double[]> values) {
        this.dynamics = dynamics;
        this.missRates = missRates;
        this.multipliers = multipliers;
        this.values = values;
    }

    /** The state must be one that some policy can reach. */
    public double of(State state, int action) {
        StateSpace states = dynamics.states;
        ActionEffect effect = ActionEffect.of(dynamics.problem, 0, action, missRates);
        int index = states.index(state) % states.layerSize();
        double worth = effect.reward();
        for (int decoded = 0; decoded < 1 << effect.limits().length; decoded++) {
            int after = index;
            for (int served = 0; served < effect.limits().length; served++) {
                int limit = effect.limits()[served];
                after -= (decoded >> served & 1)
                        * Math.min(effect.rates()[served], state.backlog(limit))
                        * states.stride(limit);
            }
            worth += effect.probability(decoded) * value(state.slotsLeft() - 1, after);
        }
        return Math.max(0, value(state.slotsLeft(), index) - worth);
    }

    private double value(int slotsLeft, int index) {
        double[] layer = values.get(slotsLeft);
        return index < dynamics.lostFrom(slotsLeft) ? layer[index] : layer[index % dynamics.slab] - multipliers[0];
    }
}
