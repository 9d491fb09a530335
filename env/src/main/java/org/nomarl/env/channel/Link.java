package org.nomarl.env.channel;

import org.nomarl.env.Checks;
import org.nomarl.env.internal.Decibels;

/**
 * The channel to one user.
 *
 *
 * @param gain the large-scale power gain β, linear; where distances are drawn, that of the mean distance
 */
public record Link(double gain, double noiseDbm, double packetBits, Fading fading, Siting siting) {
    public Link {
        Checks.positive("gain", gain);
        Checks.range("noiseDbm", noiseDbm, -300, 300);
        Checks.positive("packetBits", packetBits);
    }

    /** A user who stays in one place. */
    public Link(double gain, double noiseDbm, double packetBits, Fading fading) {
        this(gain, noiseDbm, packetBits, fading, Siting.FIXED);
    }

    public Link withSiting(Siting other) {
        return new Link(gain, noiseDbm, packetBits, fading, other);
    }

    public Link withFading(Fading other) {
        return new Link(gain, noiseDbm, packetBits, other, siting);
    }

    /** The same mean SNR, at a receiver with this noise. */
    Link atNoise(double other) {
        return other == noiseDbm
                ? this
                : new Link(gain * Decibels.toLinear(other - noiseDbm), other, packetBits, fading, siting);
    }

    /** The mean SNR at full power, before shadowing. The distance counts only where it is drawn. */
    public double meanSnrDb(double powerDbm, double meters) {
        return Decibels.of(siting.kind() == Siting.Kind.FIXED ? gain : siting.gainAt(meters)) + powerDbm - noiseDbm;
    }
}
