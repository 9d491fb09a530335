package org.nomarl.experiments.internal;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.internal.Seeds;

/** The interquartile mean of some runs, with its 95% percentile-bootstrap interval. */
public record Spread(double centre, double low, double high) {
    private static final int RESAMPLES = 2_000;

    /** All NaN when there are no values. */
    public static Spread of(double[] values) {
        if (values.length == 0) {
            return new Spread(Double.NaN, Double.NaN, Double.NaN);
        }
        UniformRandomProvider random = Seeds.stream(values.length);
        double[] means = DoubleStream.generate(
                        () -> interquartileMean(DoubleStream.generate(() -> values[random.nextInt(values.length)])
                                .limit(values.length)
                                .toArray()))
                .limit(values.length == 1 ? 1 : RESAMPLES)
                .sorted()
                .toArray();
        return new Spread(
                interquartileMean(values), means[means.length / 40], means[means.length - 1 - means.length / 40]);
    }

    /** The mean of the middle half; a value on the edge of it counts in part. */
    public static double interquartileMean(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double sum = 0;
        for (int rank = 0; rank < sorted.length; rank++) {
            sum += sorted[rank]
                    * Math.max(0, Math.min(rank + 1, 0.75 * sorted.length) - Math.max(rank, 0.25 * sorted.length));
        }
        return sum / (sorted.length / 2.0);
    }

    public String text(DoubleFunction<String> format) {
        if (Double.isNaN(centre)) {
            return "-";
        }
        return format.apply(centre) + (low == high ? "" : " [" + format.apply(low) + ", " + format.apply(high) + "]");
    }
}
