package org.nomarl.env.channel.internal;

/**
 * The signals of one uplink transmission, with all SNRs fixed but one <em>free</em> SNR. Each decoding succeeds on one
 * side of a threshold on that SNR, so its CDF gives every pattern's probability. Not thread-safe.
 */
final class UplinkSignals {
    private final double[] shares;
    private final double residual;
    private final double coupling;
    private final int free;
    private final SnrLaw law;

    /** Each signal's full-power SNR (0 for the free one) and below the SINR it needs, in decoding order. */
    final double[] snrs;

    final double[] needed;

    UplinkSignals(double[] shares, double[] needed, double residual, double coupling, int free, SnrLaw law) {
        this.shares = shares;
        this.needed = needed;
        this.residual = residual;
        this.coupling = coupling;
        this.free = free;
        this.law = law;
        snrs = new double[shares.length];
    }

    /** Adds each pattern's probability times the weight. Here a pattern has one bit for each signal. */
    void addPatterns(double weight, double[] into) {
        split(0, 0, 1, 0, 0, 0, weight, into);
    }

    /**
     * Splits the free SNR's quantiles {@code from} to {@code to} by whether signal {@code at} decodes. Noise and the
     * earlier signals contribute a power of {@code 1 + fixed + perFree · SNR}.
     */
    private void split(
            int at, double from, double to, double fixed, double perFree, int pattern, double weight, double[] into) {
        if (to <= from) {
            return;
        }
        if (at == shares.length) {
            into[pattern] += weight * (to - from);
            return;
        }
        double floor = 1 + coupling * fixed;
        for (int later = at + 1; later < shares.length; later++) {
            floor += coupling * shares[later] * snrs[later];
        }
        int heard = pattern | 1 << at;
        if (at == free) {
            double edge =
                    Math.max(from, Math.min(to, shares[at] == 0 ? 1 : law.below(needed[at] * floor / shares[at])));
            split(at + 1, from, edge, fixed, shares[at], pattern, weight, into);
            split(at + 1, edge, to, fixed, residual * shares[at], heard, weight, into);
            return;
        }
        double own = shares[at] * snrs[at];
        double slope = coupling * (at < free ? shares[free] : perFree);
        double room = own / needed[at] - floor;
        double edge =
                Math.max(from, Math.min(to, room < 0 ? 0 : slope == 0 ? 1 : law.below(Math.nextUp(room / slope))));
        split(at + 1, from, edge, fixed + residual * own, perFree, heard, weight, into);
        split(at + 1, edge, to, fixed + own, perFree, pattern, weight, into);
    }
}
