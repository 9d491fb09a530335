package org.nomarl.env.channel;

import java.util.List;
import java.util.Map;

/** A law of the large-scale gain over distance. */
public interface PathLoss {
    /** The linear gain at this distance along the ground, antenna gains included. */
    double gain(double meters);

    /** The least distance at which the law holds. */
    default double nearestMeters() {
        return 0;
    }

    default double farthestMeters() {
        return Double.POSITIVE_INFINITY;
    }

    /** The law's {@code model} and parameters, as scenario files write them. */
    Map<String, Object> describe();

    /** The law {@code referenceGain / meters^exponent}, where the reference is the linear gain at 1 m. */
    static PathLoss powerLaw(double referenceGain, double exponent) {
        return new PowerLaw(referenceGain, exponent);
    }

    /** The names that {@link #standard} takes. */
    static List<String> standards() {
        return StandardPathLoss.names();
    }

    /** A 3GPP law with its usual heights and no antenna gains. That of TR 36.885 does not use the carrier. */
    static PathLoss standard(String name, double carrierHz) {
        return standard(
                name,
                carrierHz,
                StandardPathLoss.Formula.named(name).usualHeight(),
                StandardPathLoss.VEHICLE_HEIGHT,
                0);
    }

    /** A 3GPP law with these antenna heights, and the sum of both antennas' gains. */
    static PathLoss standard(
            String name,
            double carrierHz,
            double accessPointHeightMeters,
            double vehicleHeightMeters,
            double antennaGainsDbi) {
        return new StandardPathLoss(
                StandardPathLoss.Formula.named(name),
                carrierHz,
                accessPointHeightMeters,
                vehicleHeightMeters,
                antennaGainsDbi);
    }
}
