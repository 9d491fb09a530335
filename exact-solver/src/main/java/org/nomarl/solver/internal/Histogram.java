package org.nomarl.solver.internal;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.models.FeatureGrid;

/** A distribution over decibels in narrow bins, from which a grid's thresholds are chosen. */
final class Histogram {
    static final int BINS = 2048;

    /** Grid density is probability density to this power; 1/3 minimises squared error (Panter and Dite, 1951). */
    private static final double DENSITY_POWER = 0.4;

    private static final double SPECK = 1e-100;

    private final double lowest;
    private final double step;
    private final double[] masses = new double[BINS];
    private final double[] moments = new double[BINS];

    Histogram(double lowest, double highest) {
        this.lowest = lowest;
        step = Math.max(1e-9, highest - lowest) / BINS;
    }

    double edge(int bin) {
        return lowest + bin * step;
    }

    void add(double value, double mass) {
        int bin = (int) Math.max(0, Math.min(BINS - 1, (value - lowest) / step));
        masses[bin] += mass;
        moments[bin] += mass * value;
    }

    /** The distribution after adding normal noise of this standard deviation in dB, as shadowing does. */
    Histogram blurred(double deviation) {
        Histogram blurred = new Histogram(lowest, edge(BINS));
        double[] kernel = IntStream.range(0, BINS)
                .mapToDouble(offset -> (Erf.erfc((offset - 0.5) * step / deviation / Math.sqrt(2))
                                - Erf.erfc((offset + 0.5) * step / deviation / Math.sqrt(2)))
                        / 2)
                .toArray();
        for (int from = 0; from < BINS; from++) {
            for (int to = 0; masses[from] > 0 && to < BINS; to++) {
                blurred.masses[to] += kernel[Math.abs(to - from)] * masses[from];
                blurred.moments[to] +=
                        kernel[Math.abs(to - from)] * (moments[from] + masses[from] * (to - from) * step);
            }
        }
        return blurred;
    }

    /** The thresholds in dB of at most this many intervals, none of them empty. */
    double[] cuts(int intervals) {
        double total =
                Arrays.stream(masses).map(mass -> Math.pow(mass, DENSITY_POWER)).sum();
        DoubleArrayList cuts = new DoubleArrayList();
        double reached = 0;
        int passed = 0;
        for (int bin = 0; bin < BINS; bin++) {
            int due = Math.min(intervals - 1, (int) (reached / total * intervals));
            if (due > passed && masses[bin] > 0) {
                cuts.add(edge(bin));
                passed = due;
            }
            reached += Math.pow(masses[bin], DENSITY_POWER);
        }
        return cuts.toArray();
    }

    /** Discretises a user's mean SNR, given as one histogram per zone, into at most this many intervals. */
    static MeanSnrs meanSnrs(List<Histogram> zones, int intervals) {
        Histogram all = new Histogram(zones.get(0).lowest, zones.get(0).edge(BINS));
        for (Histogram zone : zones) {
            Arrays.setAll(all.masses, bin -> all.masses[bin] + zone.masses[bin]);
        }
        double[] cuts = all.cuts(intervals);
        FeatureGrid grid = new FeatureGrid(List.of(cuts));
        double[] weights = new double[(cuts.length + 1) * zones.size()];
        double[] means = new double[weights.length];
        for (int bin = 0; bin < BINS; bin++) {
            double middle = all.edge(bin) + all.step / 2;
            for (int zone = 0; zone < zones.size(); zone++) {
                // A tiny mass gives each zone a defined mean, even in an interval that it never reaches.
                int place = grid.interval(0, middle) * zones.size() + zone;
                weights[place] += zones.get(zone).masses[bin] + SPECK;
                means[place] += zones.get(zone).moments[bin] + SPECK * middle;
            }
        }
        double total = StatUtils.sum(weights);
        Arrays.setAll(means, place -> means[place] / weights[place]);
        return new MeanSnrs(
                means, Arrays.stream(weights).map(weight -> weight / total).toArray(), cuts);
    }
}
