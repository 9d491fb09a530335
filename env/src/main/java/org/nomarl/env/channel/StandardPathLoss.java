package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.nomarl.env.Checks;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.Numbers;

/** The V2I law of 3GPP TR 36.885, and laws from table 7.4.1-1 of TR 38.901. */
record StandardPathLoss(
        Formula law,
        double carrierHz,
        double accessPointHeightMeters,
        double vehicleHeightMeters,
        double antennaGainsDbi)
        implements PathLoss {
    static final double VEHICLE_HEIGHT = 1.5;

    /** The speed of light as TR 38.901 rounds it. */
    private static final double LIGHT_METERS_PER_SECOND = 3e8;

    private static final double BUILDING_HEIGHT = 5;
    private static final double NEAREST_METERS = 10;

    enum Formula {
        V2I("tr36885-v2i", 25, Double.POSITIVE_INFINITY),
        URBAN_MACRO("tr38901-uma-los", 25, 5_000),
        URBAN_MACRO_BLOCKED("tr38901-uma-nlos", 25, 5_000),
        URBAN_MICRO("tr38901-umi-los", 10, 5_000),
        RURAL_MACRO("tr38901-rma-los", 35, 10_000);

        private final String label;
        private final double usualHeight;
        private final double farthest;

        Formula(String label, double usualHeight, double farthest) {
            this.label = label;
            this.usualHeight = usualHeight;
            this.farthest = farthest;
        }

        static Formula named(String typed) {
            String name = Checks.oneOf("path-loss model", typed, names());
            return Arrays.stream(values())
                    .filter(law -> law.label.equals(name))
                    .findFirst()
                    .orElseThrow();
        }

        double usualHeight() {
            return usualHeight;
        }
    }

    StandardPathLoss {
        if (law != Formula.V2I) {
            Checks.range("carrierHz", carrierHz, 0.5e9, law == Formula.RURAL_MACRO ? 30e9 : 100e9);
        }
        // From 13 m up, TR 38.901 draws the urban environment height at random, which is not modelled.
        Checks.range("vehicleHeightMeters", vehicleHeightMeters, 1.1, 10);
        Checks.range("accessPointHeightMeters", accessPointHeightMeters, 1.1, 150);
        Checks.range("antennaGainsDbi", antennaGainsDbi, -100, 100);
    }

    static List<String> names() {
        return Arrays.stream(Formula.values()).map(law -> law.label).toList();
    }

    /** Warnings about heights that table 7.4.1-1 does not cover. The formulas are extrapolated to them. */
    List<String> heightsOutside() {
        boolean rural = law == Formula.RURAL_MACRO;
        return law == Formula.V2I
                ? List.of()
                : Stream.concat(
                                outside(
                                        "accessPointHeightMeters",
                                        accessPointHeightMeters,
                                        rural ? 10 : law.usualHeight,
                                        rural ? 150 : law.usualHeight),
                                outside("vehicleHeightMeters", vehicleHeightMeters, rural ? 1 : 1.5, rural ? 10 : 22.5))
                        .toList();
    }

    private Stream<String> outside(String name, double height, double lowest, double highest) {
        return height >= lowest && height <= highest
                ? Stream.empty()
                : Stream.of(name + " is " + Numbers.exact(height) + ", but TR 38.901 gives " + law.label + " for "
                        + Numbers.exact(lowest) + (lowest < highest ? " to " + Numbers.exact(highest) : "")
                        + " m only, so its formula is extrapolated");
    }

    @Override
    public double gain(double meters) {
        double slant = Math.hypot(meters, accessPointHeightMeters - vehicleHeightMeters);
        double lossDb = switch (law) {
            case V2I -> 128.1 + 37.6 * Math.log10(slant / 1000);
            case URBAN_MACRO -> urban(meters, slant, 28, 22);
            case URBAN_MACRO_BLOCKED ->
                Math.max(
                        urban(meters, slant, 28, 22),
                        13.54 + 39.08 * Math.log10(slant) + carrierDb() - 0.6 * (vehicleHeightMeters - VEHICLE_HEIGHT));
            case URBAN_MICRO -> urban(meters, slant, 32.4, 21);
            case RURAL_MACRO -> rural(meters, slant);
        };
        return Decibels.toLinear(antennaGainsDbi - lossDb);
    }

    private double carrierDb() {
        return 20 * Math.log10(carrierHz / 1e9);
    }

    /** Past the breakpoint the loss grows by 40 dB a decade, from where the nearer slope ends. */
    private double urban(double meters, double slant, double interceptDb, double nearSlope) {
        double breakpoint =
                4 * (accessPointHeightMeters - 1) * (vehicleHeightMeters - 1) * carrierHz / LIGHT_METERS_PER_SECOND;
        double bend =
                meters <= breakpoint ? slant : Math.hypot(breakpoint, accessPointHeightMeters - vehicleHeightMeters);
        return interceptDb + carrierDb() + nearSlope * Math.log10(bend) + 40 * Math.log10(slant / bend);
    }

    private double rural(double meters, double slant) {
        double breakpoint =
                2 * Math.PI * accessPointHeightMeters * vehicleHeightMeters * carrierHz / LIGHT_METERS_PER_SECOND;
        double bend = meters <= breakpoint ? slant : breakpoint;
        double clutter = Math.pow(BUILDING_HEIGHT, 1.72);
        return 20 * Math.log10(40 * Math.PI * bend / 3)
                + carrierDb()
                + 0.03 * clutter * Math.log10(bend)
                - 0.044 * clutter
                + 0.002 * Math.log10(BUILDING_HEIGHT) * bend
                + 40 * Math.log10(slant / bend);
    }

    @Override
    public double nearestMeters() {
        return law == Formula.V2I ? 0 : NEAREST_METERS;
    }

    @Override
    public double farthestMeters() {
        return law.farthest;
    }

    @Override
    public Map<String, Object> describe() {
        return Map.of(
                "model",
                law.label,
                "carrierHz",
                carrierHz,
                "accessPointHeightMeters",
                accessPointHeightMeters,
                "vehicleHeightMeters",
                vehicleHeightMeters,
                "antennaGainsDbi",
                antennaGainsDbi);
    }
}
