package org.nomarl.env.channel;

import java.util.HashSet;
import java.util.Set;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.nomarl.env.Action;

/** The decoding rules as the model states them, with capacities and no thresholds. */
final class LiteralReceiver {
    private LiteralReceiver() {}

    static boolean decodes(Scenario scenario, Action action, int user, double gain) {
        return chance(scenario, action, user, scenario.meanSnr(user) * gain) == 1;
    }

    static double chance(Scenario scenario, Action action, int user, double snr) {
        return action.order().contains(user) ? chance(scenario, action, user, snr, 0, Set.of()) : 0;
    }

    private static double chance(
            Scenario scenario, Action action, int user, double snr, int position, Set<Integer> cancelled) {
        int signal = action.order().get(position);
        double interference = action.order().stream()
                .filter(other -> other != signal)
                .mapToDouble(other -> action.powers().get(other)
                        * (cancelled.contains(other) ? scenario.reception().residualInterference() : 1))
                .sum();
        double sinr = snr * action.powers().get(signal) / (1 + snr * interference);
        double uses = scenario.slotSeconds() * scenario.bandwidthHz();
        double bits = action.rates().get(signal) * scenario.links().get(signal).packetBits();
        double spareBits = uses * Math.log1p(sinr) / Math.log(2) - bits;
        double decoded = scenario.reception().shortPackets() && bits > 0
                ? new NormalDistribution(null, 0, 1)
                        .cumulativeProbability(
                                spareBits / Math.sqrt(uses * (1 - Math.pow(1 + sinr, -2)) / Math.pow(Math.log(2), 2)))
                : spareBits >= 0 ? 1 : 0;
        if (signal == user) {
            return decoded;
        }
        Set<Integer> more = new HashSet<>(cancelled);
        more.add(signal);
        return decoded * chance(scenario, action, user, snr, position + 1, more)
                + (1 - decoded) * chance(scenario, action, user, snr, position + 1, cancelled);
    }
}
