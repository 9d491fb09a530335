package org.nomarl.env;

import java.util.List;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.SizeLimits;

/**
 * The radio resources that the users share.
 *
 *
 * @param subchannels how many transmissions a slot can carry
 * @param slotJoules the energy of one transmitter at full power for one slot; NaN where it is not known
 * @param maxEnergyJoules the most mean energy per episode; infinite for no limit
 * @param packetBits each user's packet size; empty where that is not known
 */
public record Band(
        Direction direction, int subchannels, double slotJoules, double maxEnergyJoules, List<Double> packetBits) {
    /** One downlink channel, with no limit on energy. */
    public static final Band SINGLE = new Band(Direction.DOWNLINK, 1, Double.NaN, Double.POSITIVE_INFINITY, List.of());

    public Band {
        packetBits = List.copyOf(packetBits);
        Checks.range("subchannels", subchannels, 1, SizeLimits.SUBCHANNELS);
        if (maxEnergyJoules != Double.POSITIVE_INFINITY) {
            Checks.positive("maxEnergyJoules", maxEnergyJoules);
        }
    }

    public Band withDirection(Direction other) {
        return new Band(other, subchannels, slotJoules, maxEnergyJoules, packetBits);
    }

    public Band withSubchannels(int count) {
        return new Band(direction, count, slotJoules, maxEnergyJoules, packetBits);
    }

    /** A copy with {@code slotJoules} set from this power and slot length. A scenario sets it itself. */
    public Band withPower(double powerDbm, double slotSeconds) {
        return new Band(
                direction, subchannels, slotSeconds * Decibels.toLinear(powerDbm - 30), maxEnergyJoules, packetBits);
    }

    public Band withMaxEnergyJoules(double joules) {
        return new Band(direction, subchannels, slotJoules, joules, packetBits);
    }

    /** A copy with these packet sizes, one per user. A scenario sets them from its links. */
    public Band withPacketBits(List<Double> bits) {
        return new Band(direction, subchannels, slotJoules, maxEnergyJoules, bits);
    }

    public boolean limitsEnergy() {
        return maxEnergyJoules != Double.POSITIVE_INFINITY;
    }
}
