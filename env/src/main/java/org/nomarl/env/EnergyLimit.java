package org.nomarl.env;

import org.nomarl.env.internal.CostProfile;
import org.nomarl.env.internal.Numbers;

/**
 * The mean energy per episode is at most the limit. The cost is the energy as a fraction of the most possible.
 *
 *
 * @param slotJoules the energy of full power for one slot
 * @param mostShares the largest sum of power shares over an episode
 */
record EnergyLimit(double stated, double slotJoules, double mostShares) implements Limit {
    @Override
    public Kind kind() {
        return Kind.ENERGY;
    }

    @Override
    public double bound() {
        return Math.min(1, stated / valuePerCost());
    }

    @Override
    public double valuePerCost() {
        return slotJoules * mostShares;
    }

    @Override
    public double ofSignal(Signal signal, boolean acknowledged) {
        return signal.power() / mostShares;
    }

    @Override
    public String name() {
        return "the energy";
    }

    @Override
    public String column() {
        return "energy_joules";
    }

    @Override
    public CostProfile profile() {
        return CostProfile.linear(0, 1 / mostShares);
    }

    @Override
    public String statedText() {
        return "at most " + Numbers.exact(stated) + " J";
    }

    @Override
    public String briefName() {
        return "energy";
    }
}
