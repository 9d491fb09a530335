package org.nomarl.env.channel.internal;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;

/** The units of length that a table of trajectories may state. */
final class LengthUnits {
    private static final double FOOT = 0.3048;

    /** Metres, by a pattern for the unit's spellings. */
    private static final Map<String, Double> METERS = Map.of(
            "m|met(er|re)s?", 1.0,
            "km|kilomet(er|re)s?", 1e3,
            "cm", 1e-2,
            "mm", 1e-3,
            "ft\\.?|feet|foot", FOOT,
            "yd|yards?", 3 * FOOT,
            "mi|miles?", 5280 * FOOT);

    /** Two values of a unit within this ratio are the same one, rounded. */
    private static final double ROUNDING = 0.02;

    private LengthUnits() {}

    private static Optional<Double> meters(String unit) {
        return METERS.entrySet().stream()
                .filter(entry -> unit.matches(entry.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    static boolean isKnown(String unit) {
        return meters(unit).isPresent();
    }

    static boolean differ(String first, String second) {
        return !meters(first).equals(meters(second));
    }

    /** The scenario's value if it gives one, else the file's own unit, else 1. */
    static double metersPerUnit(TrajectoryTable table, OptionalDouble given, Consumer<String> warnings) {
        String unit = table.unit();
        Optional<Double> stated = meters(unit);
        if (given.isPresent()) {
            stated.filter(meters -> Math.abs(given.getAsDouble() / meters - 1) > ROUNDING)
                    .ifPresent(meters -> warnings.accept("its positions are in '" + unit + "', which is "
                            + Numbers.brief(meters) + " m, but they are read with metersPerUnit: "
                            + Numbers.exact(given.getAsDouble())));
            return given.getAsDouble();
        }
        if (stated.isEmpty() && !unit.isEmpty()) {
            warnings.accept("its positions are in '" + Names.shorten(unit)
                    + "', and are read as metres; add metersPerUnit to mobility to say how long that unit is");
        } else if (stated.isEmpty() && table.looksLikeNgsim()) {
            warnings.accept("its positions are read as metres, but it has the columns of NGSIM, which are in feet;"
                    + " add metersPerUnit: " + FOOT + " to mobility, or metersPerUnit: 1 if they were converted");
        }
        return stated.orElse(1.0);
    }
}
