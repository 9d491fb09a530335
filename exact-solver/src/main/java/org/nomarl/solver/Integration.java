package org.nomarl.solver;

import org.nomarl.env.channel.internal.UplinkModel;
import org.nomarl.solver.internal.TrueModel;

/**
 * How the probabilities of an uplink's sets of acknowledgements were computed.
 *
 * @param error an estimate of the largest error in any one probability
 */
public record Integration(Integration.Method method, double error) {
    /** Sums and closed forms, as on any downlink. */
    public static final Integration NONE = new Integration(Method.EXACT, 0);

    public enum Method {
        EXACT,
        INTEGRATED,
        SAMPLED
    }

    static Integration of(TrueModel channel) {
        UplinkModel uplink = channel.uplink();
        return uplink == null
                ? NONE
                : new Integration(Method.valueOf(uplink.method().name()), uplink.error());
    }
}
