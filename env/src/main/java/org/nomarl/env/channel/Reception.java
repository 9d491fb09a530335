package org.nomarl.env.channel;

import org.nomarl.env.Checks;

/**
 * How the signals of a transmission share its band, and how far the receivers are from ideal.
 *
 *
 * @param residualInterference the share of a cancelled signal's power that stays as interference
 * @param shortPackets whether decoding follows the normal approximation for a finite blocklength, not capacity
 * @param splitsBand whether the users that a transmission serves get equal parts of the band (FDMA)
 */
public record Reception(double residualInterference, boolean shortPackets, boolean splitsBand) {
    public static final Reception IDEAL = new Reception(0, false);

    public Reception {
        Checks.range("residualInterference", residualInterference, 0, 1);
    }

    public Reception(double residualInterference, boolean shortPackets) {
        this(residualInterference, shortPackets, false);
    }

    public Reception withSplitBand() {
        return new Reception(residualInterference, shortPackets, true);
    }
}
