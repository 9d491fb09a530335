package org.nomarl.env;

import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.SizeLimits;

/**
 * What the users share.
 *
 * @param subchannels how many transmissions a slot can carry
 * @param slotJoules the energy of one transmitter at full power for one slot; NaN where it is not known
 * @param maxEnergyJoules the most mean energy per episode; infinite for no limit
 */
public record Band(Direction direction, int subchannels, double slotJoules, double maxEnergyJoules) {
    /** One downlink channel, with no limit on energy. */
    public static final Band SINGLE = new Band(Direction.DOWNLINK, 1, Double.NaN, Double.POSITIVE_INFINITY);

    public Band {
        Checks.range("subchannels", subchannels, 1, SizeLimits.SUBCHANNELS);
        if (maxEnergyJoules != Double.POSITIVE_INFINITY) {
            Checks.positive("maxEnergyJoules", maxEnergyJoules);
        }
    }

    public Band withDirection(Direction other) {
        return new Band(other, subchannels, slotJoules, maxEnergyJoules);
    }

    public Band withSubchannels(int count) {
        return new Band(direction, count, slotJoules, maxEnergyJoules);
    }

    /** With the energy of this power for this long. A scenario sets it from its own. */
    public Band withPower(double powerDbm, double slotSeconds) {
        return new Band(direction, subchannels, slotSeconds * Decibels.toLinear(powerDbm - 30), maxEnergyJoules);
    }

    public Band withMaxEnergyJoules(double joules) {
        return new Band(direction, subchannels, slotJoules, joules);
    }

    public boolean limitsEnergy() {
        return maxEnergyJoules != Double.POSITIVE_INFINITY;
    }
}
