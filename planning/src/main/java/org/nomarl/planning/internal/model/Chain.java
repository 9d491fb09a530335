package org.nomarl.planning.internal.model;

import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;

/**
 * A transmission's law as a chain: each signal's chance of a miss, given the fates of those before it. Every link is then a
 * plain count of tries and misses. Reliable users come first, since only their fates bear on the next state.
 */
public final class Chain {
    public interface Links {
        /** Of the signals with a bit in {@code earlier}, those with one in {@code heard} were acknowledged. */
        double miss(Signal signal, int earlier, int heard);
    }

    private Chain() {}

    /** The bits of the signals before this one. */
    public static int before(Transmission transmission, Signal signal) {
        int bits = 0;
        for (Signal other : transmission.signals()) {
            boolean earlier =
                    other.isReliable() == signal.isReliable() ? other.bit() < signal.bit() : other.isReliable();
            bits |= earlier ? other.bit() : 0;
        }
        return bits;
    }

    /** The chance of each pattern. Each link is asked for once. */
    public static double[] patterns(Transmission transmission, Links links) {
        double[] chances = new double[transmission.patternCount()];
        chances[0] = 1;
        int earlier = 0;
        for (boolean reliable : new boolean[] {true, false}) {
            for (Signal signal : transmission.signals()) {
                if (signal.isReliable() == reliable) {
                    for (int heard = 0; heard <= earlier; heard++) {
                        if ((heard & ~earlier) == 0) {
                            double miss = links.miss(signal, earlier, heard);
                            chances[heard | signal.bit()] = chances[heard] * (1 - miss);
                            chances[heard] *= miss;
                        }
                    }
                    earlier |= signal.bit();
                }
            }
        }
        return chances;
    }

    /** The total of the patterns, as chances or as counts, that have these values in these bits. */
    public static double total(double[] byPattern, int bits, int values) {
        double total = 0;
        for (int pattern = 0; pattern < byPattern.length; pattern++) {
            total += (pattern & bits) == values ? byPattern[pattern] : 0;
        }
        return total;
    }
}
