package org.nomarl.env.channel.internal;

import org.jspecify.annotations.Nullable;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Decibels;

/** Each signal's required SNR and BLER: under SIC on the downlink, without interference on the uplink or with FDMA. */
public final class Decoder {
    private final ActionTable actions;
    private final int width;
    private final boolean alone;
    private final boolean splitsBand;
    private final double channelUses;
    /** This array, {@code bits} and {@code neededSnrs} are {@code [action * width + position]}; none is in dB. */
    private final double[] neededSinrs;

    private final double residual;
    private final double[] bits;
    private final double[] neededSnrs;
    private final @Nullable ShortPacketReceiver shortPackets;

    /** Takes {@code packetBits} as {@code [user]}; {@code residual} is the power fraction that SIC leaves. */
    public Decoder(
            Problem problem,
            double[] packetBits,
            double slotSeconds,
            double bandwidthHz,
            double residual,
            boolean hasShortPackets,
            boolean splitsBand) {
        this.splitsBand = splitsBand;
        actions = problem.actions();
        alone = problem.isUplink() || splitsBand;
        channelUses = slotSeconds * bandwidthHz;
        this.residual = residual;
        width = actions.superposedUsers();
        bits = new double[actions.size() * width];
        neededSnrs = new double[bits.length];
        neededSinrs = new double[bits.length];
        double[] neededSinr = new double[width];
        for (int action = 0; action < actions.size(); action++) {
            int parts = parts(action);
            for (int position = 0; position < width; position++) {
                double sent = actions.rate(action, position) * packetBits[actions.user(action, position)];
                bits[action * width + position] = sent;
                neededSinr[position] = Math.expm1(Math.log(2) * parts * sent / slotSeconds / bandwidthHz) / parts;
                neededSinrs[action * width + position] = neededSinr[position];
            }
            for (int position = 0; position < width; position++) {
                neededSnrs[action * width + position] =
                        neededSnr(action, neededSinr, alone ? position : 0, position, 0);
            }
        }
        shortPackets = hasShortPackets
                ? new ShortPacketReceiver(actions, bits, channelUses, residual, alone, this::parts)
                : null;
    }

    /** The least SNR that decodes position {@code own}, for a receiver that has reached position {@code at}. */
    private double neededSnr(int action, double[] neededSinr, int at, int own, double uncancelled) {
        double interference = uncancelled;
        for (int later = at + 1; !alone && later < width; later++) {
            interference += actions.power(action, later);
        }
        double margin = actions.power(action, at) - neededSinr[at] * interference;
        double toDecode =
                actions.rate(action, at) == 0 ? 0 : margin > 0 ? neededSinr[at] / margin : Double.POSITIVE_INFINITY;
        if (at == own) {
            return toDecode;
        }
        double ifCancelled = Math.max(
                toDecode,
                neededSnr(action, neededSinr, at + 1, own, uncancelled + residual * actions.power(action, at)));
        double ifNot = neededSnr(action, neededSinr, at + 1, own, uncancelled + actions.power(action, at));
        // Cancelling never hurts, so whichever route needs less SNR succeeds at every SNR above it too.
        return Math.min(ifCancelled, ifNot);
    }

    public double neededSnr(int action, int position) {
        return neededSnrs[action * width + position];
    }

    /** The number of FDMA sub-bands, or 1. It divides a signal's noise and its channel uses. */
    int parts(int action) {
        int served = 0;
        for (int position = 0; splitsBand && position < width; position++) {
            served += actions.rate(action, position) > 0 ? 1 : 0;
        }
        return Math.max(1, served);
    }

    /** The fraction of another signal's power that interferes before cancellation: 0 with FDMA, otherwise 1. */
    double coupling() {
        return splitsBand ? 0 : 1;
    }

    public double failure(int action, int position, double snr) {
        return shortPackets != null
                ? shortPackets.failure(action, position, snr)
                : snr >= neededSnr(action, position) ? 0 : 1;
    }

    /** The least linear SNR at which the BLER is at most {@code failure}; infinite if there is none. */
    public double snrFor(int action, int position, double failure) {
        if (shortPackets == null || actions.rate(action, position) == 0) {
            return neededSnr(action, position);
        }
        double low = Decibels.toLinear(ChannelFeatures.LOWEST_REPORT_DB);
        double high = Decibels.toLinear(ChannelFeatures.HIGHEST_REPORT_DB);
        if (shortPackets.failure(action, position, high) > failure) {
            return Double.POSITIVE_INFINITY;
        }
        while (high > low * (1 + 1e-5)) {
            double middle = Math.sqrt(low * high);
            if (shortPackets.failure(action, position, middle) > failure) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    public @Nullable ShortPacketReceiver shortPackets() {
        return shortPackets;
    }

    ActionTable actions() {
        return actions;
    }

    double bits(int action, int position) {
        return bits[action * width + position];
    }

    /** The linear SINR that a capacity-achieving code needs. */
    double neededSinr(int action, int position) {
        return neededSinrs[action * width + position];
    }

    double residual() {
        return residual;
    }

    double channelUses() {
        return channelUses;
    }
}
