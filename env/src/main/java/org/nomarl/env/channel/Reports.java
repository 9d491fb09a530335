package org.nomarl.env.channel;

import java.util.List;
import org.nomarl.env.Checks;
import org.nomarl.env.internal.SizeLimits;

/**
 * What the transmitter is told of each user's SNR before it acts.
 *
 * @param delay how many slots old a report is; 0 is the slot about to be played
 * @param snrThresholdsDb a report is how many of these the SNR reaches; if there are none, it is not quantised
 */
public record Reports(int delay, List<Double> snrThresholdsDb) {
    /** Lets an SNR that equals a threshold reach it despite rounding. */
    private static final double ROUNDING_DB = 1e-9;

    public Reports {
        Checks.range("delay", delay, 0, SizeLimits.REPORT_DELAY);
        snrThresholdsDb = List.copyOf(snrThresholdsDb);
        if (!snrThresholdsDb.isEmpty()) {
            Checks.count("snrThresholdsDb", snrThresholdsDb.size(), SizeLimits.FEATURE_LEVELS - 1);
        }
        for (double threshold : snrThresholdsDb) {
            Checks.range("snrThresholdsDb", threshold, -300, 300);
        }
        Checks.ascending("snrThresholdsDb", snrThresholdsDb);
    }

    public static Reports unquantised(int delay) {
        return new Reports(delay, List.of());
    }

    public boolean isQuantised() {
        return !snrThresholdsDb.isEmpty();
    }

    /** The least SNR in dB of each report level above 0. */
    public double[] cutsDb() {
        return snrThresholdsDb.stream()
                .mapToDouble(threshold -> threshold - ROUNDING_DB)
                .toArray();
    }
}
