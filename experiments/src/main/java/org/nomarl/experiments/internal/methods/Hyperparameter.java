package org.nomarl.experiments.internal.methods;

import java.util.Comparator;
import java.util.stream.IntStream;

/** The values that are tried for one setting of a rule. One that is not {@code drawn} is only moved from where the search starts. */
record Hyperparameter(boolean drawn, double... values) {
    static Hyperparameter of(double... values) {
        return new Hyperparameter(true, values);
    }

    /** The place of the nearest value. */
    int placeOf(double value) {
        return IntStream.range(0, values.length)
                .boxed()
                .min(Comparator.comparingDouble(place -> Math.abs(values[place] - value)))
                .orElseThrow();
    }
}
