package org.nomarl.env.internal;

import java.util.stream.IntStream;

/** Grids of values for a search to try. */
public final class Ladders {
    private Ladders() {}

    /** From {@code first} to {@code last}, both included, with equal ratios between neighbours. */
    public static double[] geometric(double first, double last, int count) {
        return IntStream.range(0, count)
                .mapToDouble(at -> first * Math.pow(last / first, at / Math.max(1.0, count - 1)))
                .toArray();
    }
}
