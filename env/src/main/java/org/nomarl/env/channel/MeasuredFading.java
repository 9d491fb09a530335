package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Checks;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.env.channel.internal.MeasuredColumn;
import org.nomarl.env.internal.Digests;
import org.nomarl.env.internal.SizeLimits;

/** Gains from measurements, drawn independently or replayed in order. */
final class MeasuredFading implements Fading, GainLaw.Finite {
    private static final double HIGHEST_DB = 100;

    private final double[] gains;
    private final double[] ascending;
    private final boolean inOrder;
    private final String digest;

    MeasuredFading(double[] snrDb, boolean inOrder) {
        Checks.count("values", snrDb.length, SizeLimits.TRACE_VALUES);
        gains = new double[snrDb.length];
        for (int at = 0; at < gains.length; at++) {
            Checks.range(
                    "values",
                    snrDb[at] == Double.NEGATIVE_INFINITY ? 0 : snrDb[at],
                    MeasuredColumn.LOWEST_DB,
                    HIGHEST_DB);
            gains[at] = Math.pow(10, snrDb[at] / 10);
        }
        double mean = Arrays.stream(gains).average().orElseThrow();
        Checks.positive("the mean of the values", mean);
        Arrays.setAll(gains, at -> gains[at] / mean);
        ascending = gains.clone();
        Arrays.sort(ascending);
        this.inOrder = inOrder;
        digest = Digests.of(snrDb);
    }

    @Override
    public double probabilityBelow(double threshold) {
        int low = 0;
        int high = ascending.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ascending[middle] < threshold) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return (double) low / ascending.length;
    }

    @Override
    public double[] gains() {
        return Arrays.stream(ascending).distinct().toArray();
    }

    @Override
    public double[] probabilities() {
        return Arrays.stream(gains())
                .map(gain -> probabilityBelow(Math.nextUp(gain)) - probabilityBelow(gain))
                .toArray();
    }

    @Override
    public boolean hasMemory() {
        return inOrder;
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        if (!inOrder) {
            return () -> gains[random.nextInt(gains.length)];
        }
        return new Sampler() {
            private int position;

            @Override
            public void reset() {
                position = random.nextInt(gains.length);
            }

            @Override
            public double nextGain() {
                position = (position + 1) % gains.length;
                return gains[position];
            }
        };
    }

    @Override
    public Map<String, Object> describe() {
        return Map.of("model", inOrder ? "trace" : "empirical", "values", gains.length, "digest", digest);
    }
}
