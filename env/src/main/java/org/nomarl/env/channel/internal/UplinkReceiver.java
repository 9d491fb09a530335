package org.nomarl.env.channel.internal;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.ActionTable;

/** Successive interference cancellation at the access point; a signal that fails interferes with the later ones. */
public final class UplinkReceiver {
    private final Decoder decoder;
    private final ActionTable actions;
    private final int width;

    public UplinkReceiver(Decoder decoder) {
        this.decoder = decoder;
        actions = decoder.actions();
        width = actions.superposedUsers();
    }

    Decoder decoder() {
        return decoder;
    }

    /** The bit mask of the users decoded at these full-power SNRs; at capacity if {@code normal} is null. */
    public long decoded(int transmission, IntToDoubleFunction snrOfUser, @Nullable ContinuousSampler normal) {
        ShortPacketReceiver shortPackets = decoder.shortPackets();
        long decoded = 0;
        double uncancelled = 0;
        for (int position = 0; position < width; position++) {
            if (actions.rate(transmission, position) > 0) {
                double interference = uncancelled;
                for (int later = position + 1; later < width; later++) {
                    interference += received(transmission, later, snrOfUser);
                }
                interference *= decoder.coupling();
                double own = received(transmission, position, snrOfUser);
                boolean heard = (shortPackets == null || normal == null)
                        ? own >= decoder.neededSinr(transmission, position) * (1 + interference)
                        : shortPackets.decodesAt(transmission, position, own / (1 + interference), normal);
                decoded |= (heard ? 1L : 0L) << actions.user(transmission, position);
                uncancelled += heard ? decoder.residual() * own : own;
            }
        }
        return decoded;
    }

    private double received(int transmission, int position, IntToDoubleFunction snrOfUser) {
        return actions.rate(transmission, position) == 0
                ? 0
                : actions.power(transmission, position) * snrOfUser.applyAsDouble(actions.user(transmission, position));
    }
}
