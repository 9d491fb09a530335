package org.nomarl.planning.internal.model;

import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;

/**
 * Factors the distribution of a transmission's acknowledgements by the chain rule. Each factor, or link, is one
 * signal's error probability given the earlier signals' outcomes, so counts of attempts and errors estimate it.
 * Reliable users come first, because only their acknowledgements affect the next state.
 */
public final class ChainRule {
    public interface Links {
        /** The error probability, given that of the {@code earlier} bits only those in {@code heard} succeeded. */
        double miss(Signal signal, int earlier, int heard);
    }

    private ChainRule() {}

    /** The bits of the signals that precede this one in the chain. */
    public static int before(Transmission transmission, Signal signal) {
        int bits = 0;
        for (Signal other : transmission.signals()) {
            boolean earlier =
                    other.isReliable() == signal.isReliable() ? other.bit() < signal.bit() : other.isReliable();
            bits |= earlier ? other.bit() : 0;
        }
        return bits;
    }

    /** The probability of each pattern of acknowledgements. Each link is evaluated once. */
    public static double[] patterns(Transmission transmission, Links links) {
        double[] probabilities = new double[transmission.patternCount()];
        probabilities[0] = 1;
        int earlier = 0;
        for (boolean reliable : new boolean[] {true, false}) {
            for (Signal signal : transmission.signals()) {
                if (signal.isReliable() == reliable) {
                    for (int heard = 0; heard <= earlier; heard++) {
                        if ((heard & ~earlier) == 0) {
                            double miss = links.miss(signal, earlier, heard);
                            probabilities[heard | signal.bit()] = probabilities[heard] * (1 - miss);
                            probabilities[heard] *= miss;
                        }
                    }
                    earlier |= signal.bit();
                }
            }
        }
        return probabilities;
    }

    /** Sums the probabilities or counts of the patterns for which {@code (pattern & bits) == values}. */
    public static double total(double[] byPattern, int bits, int values) {
        double total = 0;
        for (int pattern = 0; pattern < byPattern.length; pattern++) {
            total += (pattern & bits) == values ? byPattern[pattern] : 0;
        }
        return total;
    }
}
