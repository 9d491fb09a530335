package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.internal.Services;
import org.nomarl.env.internal.Decibels;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.internal.cells.Chain;
import org.nomarl.models.internal.cells.Moves;

/** Gauss–Markov fading as a chain over bands of the SNR, summed from the joint density of two successive amplitudes. */
final class GaussMarkovCells {
    private static final double AMPLITUDE_STEP = 0.0125;
    private static final double HIGHEST_AMPLITUDE = 4;

    /** Dropping moves this rare keeps the matrix narrow. */
    private static final double NEGLIGIBLE = 1e-11;

    private GaussMarkovCells() {}

    static SiteChain of(
            double correlation,
            Services transmissions,
            double meanSnr,
            double[] cutsDb,
            double[] reports,
            boolean late) {
        double[] fineDb = DoubleStream.concat(
                        Arrays.stream(cutsDb),
                        IntStream.rangeClosed(1, (int) (HIGHEST_AMPLITUDE / AMPLITUDE_STEP))
                                .mapToDouble(step -> Decibels.of(meanSnr * Math.pow(step * AMPLITUDE_STEP, 2))))
                .distinct()
                .sorted()
                .toArray();
        Services.Bands fine = transmissions.bands(Fading.rayleigh(), meanSnr, fineDb);
        FeatureGrid grid = new FeatureGrid(List.of(cutsDb));
        int[] cellOf = IntStream.rangeClosed(0, fineDb.length)
                .map(band -> band == 0 ? 0 : grid.interval(0, fineDb[band - 1]))
                .toArray();
        double[] edges = DoubleStream.concat(
                        DoubleStream.of(0),
                        Arrays.stream(fineDb).map(cut -> Math.sqrt(Decibels.toLinear(cut) / meanSnr)))
                .toArray();
        double[] amplitudes = IntStream.range(0, edges.length)
                .mapToDouble(band ->
                        band + 1 < edges.length ? (edges[band] + edges[band + 1]) / 2 : edges[band] + AMPLITUDE_STEP)
                .toArray();
        double[][] onward = new double[cutsDb.length + 1][cellOf.length];
        for (int band = 0; band < cellOf.length; band++) {
            double[] row = row(Math.abs(correlation), amplitudes, fine.probabilities(), band);
            for (int next = 0; next < row.length; next++) {
                onward[cellOf[band]][next] += (fine.probabilities()[band] + 1e-100) * row[next];
            }
        }
        Arrays.setAll(onward, cell -> normalised(onward[cell]));
        Function<double[], Moves> weighted = shares -> Moves.of(onward.length, (cell, entries) -> {
            double[] all = new double[onward.length];
            double[] part = new double[onward.length];
            for (int band = 0; band < cellOf.length; band++) {
                all[cellOf[band]] += onward[cell][band];
                part[cellOf[band]] += onward[cell][band] * shares[band];
            }
            IntStream.range(0, all.length).forEach(next -> entries.add(next, all[next] > NEGLIGIBLE ? part[next] : 0));
        });
        Moves moves = weighted.apply(
                DoubleStream.generate(() -> 1).limit(cellOf.length).toArray());
        Services.Bands cells = transmissions.bands(Fading.rayleigh(), meanSnr, cutsDb);
        return new SiteChain(
                late
                        ? Chain.telling(
                                moves,
                                Arrays.stream(fine.misses()).map(weighted).toList())
                        : Chain.plain(moves, cells.misses()),
                cells.probabilities(),
                reports);
    }

    /** The next band's law: its own probability times the ratio of the joint density to the product of both marginals. */
    private static double[] row(double correlation, double[] amplitudes, double[] probabilities, int from) {
        double fresh = Math.max(1e-9, 1 - correlation * correlation);
        double[] row = new double[amplitudes.length];
        for (int next = 0; next < row.length; next++) {
            double gap = amplitudes[next] - correlation * amplitudes[from];
            double exponent = amplitudes[next] * amplitudes[next] - gap * gap / fresh;
            row[next] = exponent < -60 || probabilities[next] == 0
                    ? 0
                    : probabilities[next]
                            * Math.exp(Math.min(600, exponent))
                            * scaledBessel(2 * correlation * amplitudes[from] * amplitudes[next] / fresh);
        }
        row[from] += 1e-200;
        return normalised(row);
    }

    private static double[] normalised(double[] weights) {
        double total = StatUtils.sum(weights);
        return Arrays.stream(weights).map(weight -> weight / total).toArray();
    }

    /** I₀(x)·exp(−x), by its power series and then its asymptotic one. */
    private static double scaledBessel(double x) {
        boolean small = x < 15;
        double sum = 1;
        double term = 1;
        for (int index = 1; term > 1e-10 * sum && (small || index < 12); index++) {
            term *= small ? x * x / (4.0 * index * index) : (2.0 * index - 1) * (2 * index - 1) / (8 * index * x);
            sum += term;
        }
        return small ? sum * Math.exp(-x) : sum / Math.sqrt(2 * Math.PI * x);
    }
}
