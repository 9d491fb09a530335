package org.nomarl.env.channel;

import java.util.HashSet;
import java.util.Set;
import org.nomarl.env.Action;

/** The decoding inequality as the model states it, with capacities and no thresholds. */
final class LiteralReceiver {
    private LiteralReceiver() {}

    static boolean decodes(Scenario scenario, Action action, int user, double gain) {
        double snr = scenario.meanSnr(user) * gain;
        Set<Integer> inTheAir = new HashSet<>(action.order());
        for (int signal : action.order()) {
            double interference = inTheAir.stream()
                    .filter(other -> other != signal)
                    .mapToDouble(action.powers()::get)
                    .sum();
            double capacityBits = scenario.slotSeconds()
                    * scenario.bandwidthHz()
                    * Math.log1p(snr * action.powers().get(signal) / (1 + snr * interference))
                    / Math.log(2);
            boolean decoded = capacityBits
                    >= action.rates().get(signal) * scenario.links().get(signal).packetBits();
            if (signal == user) {
                return decoded;
            }
            if (decoded) {
                inTheAir.remove(signal);
            }
        }
        return false;
    }
}
