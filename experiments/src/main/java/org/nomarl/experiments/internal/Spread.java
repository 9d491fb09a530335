package org.nomarl.experiments.internal;

import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.internal.Seeds;

/** The mean over runs, with its 95% percentile-bootstrap interval (Efron and Tibshirani, 1993). */
public record Spread(double centre, double low, double high) {
    private static final int RESAMPLES = 2_000;

    /** The spread of the values. Every field is NaN if there are none. */
    public static Spread of(double[] values) {
        if (values.length == 0 || StatUtils.min(values) == StatUtils.max(values)) {
            return new Spread(StatUtils.min(values), StatUtils.min(values), StatUtils.min(values));
        }
        UniformRandomProvider random = Seeds.stream(values.length);
        double[] means = DoubleStream.generate(() -> random.ints(values.length, 0, values.length)
                                .mapToDouble(at -> values[at])
                                .sum()
                        / values.length)
                .limit(RESAMPLES)
                .sorted()
                .toArray();
        return new Spread(StatUtils.mean(values), means[RESAMPLES / 40], means[RESAMPLES - 1 - RESAMPLES / 40]);
    }

    public Spread times(double factor) {
        return new Spread(factor * centre, factor * low, factor * high);
    }

    public String text(DoubleFunction<String> format) {
        if (Double.isNaN(centre)) {
            return "-";
        }
        return format.apply(centre)
                + (format.apply(low).equals(format.apply(high))
                        ? ""
                        : " [" + format.apply(low) + ", " + format.apply(high) + "]");
    }
}
