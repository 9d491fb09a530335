package org.nomarl.env.channel;

import org.nomarl.env.Checks;

/**
 * How far the receivers are from ideal.
 *
 * @param residualInterference the share of a cancelled signal's power that stays as interference
 * @param shortPackets whether decoding follows the normal approximation for a finite blocklength, not capacity
 */
public record Reception(double residualInterference, boolean shortPackets) {
    public static final Reception IDEAL = new Reception(0, false);

    public Reception {
        Checks.range("residualInterference", residualInterference, 0, 1);
    }
}
