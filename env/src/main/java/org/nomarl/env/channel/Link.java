package org.nomarl.env.channel;

import org.nomarl.env.internal.Checks;

/**
 * The channel to one user.
 *
 * @param gain the large-scale power gain β, linear
 */
public record Link(double gain, double noiseDbm, double packetBits, Fading fading) {
    public Link {
        Checks.positive("gain", gain);
        Checks.range("noiseDbm", noiseDbm, -300, 300);
        Checks.positive("packetBits", packetBits);
    }
}
