package org.nomarl.env.channel.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.nomarl.env.ActionTable;
import org.nomarl.env.internal.Decibels;

/** Successive interference cancellation at finite blocklength, where each decoding fails with some probability. */
public final class ShortPacketReceiver {
    /** A signal's size, the number of FDMA sub-bands, and the full-band SINRs between which decoding is random. */
    private record Packet(double bits, int parts, double surelyLost, double surelyDecoded) {}

    private final ActionTable actions;
    private final int width;
    private final double channelUses;
    private final double residual;
    private final boolean alone;
    private final Packet[] packets;

    /** Takes bits as {@code [action * superposedUsers + position]}; {@code alone} means no interference. */
    ShortPacketReceiver(
            ActionTable actions,
            double[] sizes,
            double channelUses,
            double residual,
            boolean alone,
            IntUnaryOperator partsOfAction) {
        this.alone = alone;
        this.actions = actions;
        width = actions.superposedUsers();
        this.channelUses = channelUses;
        this.residual = residual;
        Map<List<Number>, Packet> bySize = new HashMap<>();
        packets = new Packet[actions.size() * width];
        Arrays.setAll(
                packets,
                at -> bySize.computeIfAbsent(
                        List.of(sizes[at], partsOfAction.applyAsInt(at / width)),
                        key -> packet(sizes[at], key.get(1).intValue())));
    }

    private Packet packet(double bits, int parts) {
        return bits == 0
                ? new Packet(0, 1, 0, 0)
                : new Packet(
                        bits,
                        parts,
                        ShortPackets.sinrAt(-ShortPackets.CERTAIN, bits, channelUses / parts) / parts,
                        ShortPackets.sinrAt(ShortPackets.CERTAIN, bits, channelUses / parts) / parts);
    }

    private double sinr(int action, int position, double snr, double uncancelled) {
        double interference = uncancelled;
        for (int later = position + 1; !alone && later < width; later++) {
            interference += actions.power(action, later);
        }
        return snr * actions.power(action, position) / (1 + snr * interference);
    }

    /** Draws whether the user in this position decodes its own signal. */
    public boolean decodes(int action, int own, double snr, ContinuousSampler normal) {
        double uncancelled = 0;
        boolean decoded = true;
        for (int position = alone ? own : 0; position <= own && packets[action * width + own].bits() > 0; position++) {
            decoded = decodesAt(action, position, sinr(action, position, snr, uncancelled), normal);
            uncancelled += (decoded ? residual : 1) * actions.power(action, position);
        }
        return decoded;
    }

    /** Draws whether a signal is decoded at this SINR. */
    boolean decodesAt(int action, int position, double sinr, ContinuousSampler normal) {
        Packet packet = packets[action * width + position];
        return sinr >= packet.surelyDecoded()
                || (sinr > packet.surelyLost()
                        && ShortPackets.headroom(sinr * packet.parts(), packet.bits(), channelUses / packet.parts())
                                > normal.sample());
    }

    /** The BLER of the user at position {@code own}, including errors that propagate through cancellation. */
    public double failure(int action, int own, double snr) {
        return packets[action * width + own].bits() == 0 ? 0 : failure(action, alone ? own : 0, own, snr, 0);
    }

    private double failure(int action, int position, int own, double snr, double uncancelled) {
        Packet packet = packets[action * width + position];
        double sinr = sinr(action, position, snr, uncancelled);
        double lost = sinr >= packet.surelyDecoded()
                ? 0
                : sinr <= packet.surelyLost()
                        ? 1
                        : ShortPackets.lossProbability(
                                sinr * packet.parts(), packet.bits(), channelUses / packet.parts());
        if (position == own) {
            return lost;
        }
        double power = actions.power(action, position);
        return (lost == 0 ? 0 : lost * failure(action, position + 1, own, snr, uncancelled + power))
                + (lost == 1
                        ? 0
                        : (1 - lost) * failure(action, position + 1, own, snr, uncancelled + residual * power));
    }

    /** SNRs in dB, evenly spaced and so close that no failure probability changes much from one to the next. */
    double[] gridDb() {
        List<Packet> sent = Arrays.stream(packets)
                .distinct()
                .filter(packet -> packet.bits() > 0)
                .toList();
        double lowest =
                Decibels.of(sent.stream().mapToDouble(Packet::surelyLost).min().orElse(1));
        double span = Decibels.of(
                        sent.stream().mapToDouble(Packet::surelyDecoded).max().orElse(1))
                - lowest
                + 60;
        int steps = (int) Math.min(40_000, span / Math.min(0.02, 1 / Math.sqrt(channelUses)));
        return IntStream.rangeClosed(0, steps)
                .mapToDouble(step -> lowest + span * step / steps)
                .toArray();
    }
}
