package org.nomarl.env.channel.internal;

import org.apache.commons.math3.special.Erf;

/** The normal approximation to the BLER (Polyanskiy, Poor and Verdú, 2010), without its (log n)/2 term. */
public final class ShortPackets {
    /** Beyond this many standard deviations, the normal tail is lost in rounding against 1. */
    public static final double CERTAIN = 8.5;

    private ShortPackets() {}

    /** The argument (nC − k) / √(nV) of the Q-function, for k bits, n channel uses and dispersion V. */
    public static double headroom(double sinr, double bits, double channelUses) {
        double inverse = 1 / (1 + sinr);
        return (channelUses * Math.log1p(sinr) - bits * Math.log(2))
                / Math.sqrt(channelUses * sinr * inverse * (1 + inverse));
    }

    public static double lossProbability(double sinr, double bits, double channelUses) {
        double headroom = headroom(sinr, bits, channelUses);
        return headroom > CERTAIN ? 0 : headroom < -CERTAIN ? 1 : Erf.erfc(headroom / Math.sqrt(2)) / 2;
    }

    /** The SINR at which the headroom has this value. */
    public static double sinrAt(double headroom, double bits, double channelUses) {
        double low = -60;
        double high = 600;
        for (int halving = 0; halving < 60; halving++) {
            double middle = (low + high) / 2;
            if (headroom(Math.exp(middle), bits, channelUses) < headroom) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.exp(high);
    }
}
