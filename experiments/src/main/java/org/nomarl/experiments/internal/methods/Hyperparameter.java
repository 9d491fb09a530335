package org.nomarl.experiments.internal.methods;

import java.util.Comparator;
import java.util.stream.IntStream;

/** The grid of one hyperparameter. Unless {@code drawn}, {@link Tuning} mutates it but never samples it at random. */
record Hyperparameter(boolean drawn, double... values) {
    static Hyperparameter of(double... values) {
        return new Hyperparameter(true, values);
    }

    /** The index of the grid value that is nearest to {@code value}. */
    int placeOf(double value) {
        return IntStream.range(0, values.length)
                .boxed()
                .min(Comparator.comparingDouble(place -> Math.abs(values[place] - value)))
                .orElseThrow();
    }
}
