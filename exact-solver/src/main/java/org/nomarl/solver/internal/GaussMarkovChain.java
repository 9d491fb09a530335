package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.internal.Services;
import org.nomarl.env.channel.internal.SnrLaw;
import org.nomarl.env.internal.Decibels;
import org.nomarl.models.FeatureGrid;
import org.nomarl.planning.internal.model.TransitionMatrix;

/** Approximates Gauss–Markov fading by a Markov chain over SNR bands, from the bivariate Rayleigh density. */
final class GaussMarkovChain {
    private static final double AMPLITUDE_STEP = 0.0125;
    private static final double HIGHEST_AMPLITUDE = 4;

    /** Transitions rarer than this are dropped to keep the matrix sparse. */
    private static final double NEGLIGIBLE = 1e-11;

    private GaussMarkovChain() {}

    static FadingChain of(
            double correlation, Services services, double meanSnr, double[] cutsDb, double[] reports, boolean late) {
        double[] fineDb = DoubleStream.concat(
                        Arrays.stream(cutsDb),
                        IntStream.rangeClosed(1, (int) (HIGHEST_AMPLITUDE / AMPLITUDE_STEP))
                                .mapToDouble(step -> Decibels.of(meanSnr * Math.pow(step * AMPLITUDE_STEP, 2))))
                .distinct()
                .sorted()
                .toArray();
        Services.Bands fine = services.bands(Fading.rayleigh(), meanSnr, fineDb);
        FeatureGrid grid = new FeatureGrid(List.of(cutsDb));
        int[] contextOf = IntStream.rangeClosed(0, fineDb.length)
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
        double[][] onward = new double[cutsDb.length + 1][contextOf.length];
        for (int band = 0; band < contextOf.length; band++) {
            double[] row = row(Math.abs(correlation), amplitudes, fine.probabilities(), band);
            for (int next = 0; next < row.length; next++) {
                onward[contextOf[band]][next] += (fine.probabilities()[band] + 1e-100) * row[next];
            }
        }
        Arrays.setAll(onward, context -> normalised(onward[context]));
        BiFunction<Integer, IntToDoubleFunction, double[]> weighted = (context, shares) -> {
            double[] sums = new double[onward.length];
            for (int band = 0; band < contextOf.length; band++) {
                sums[contextOf[band]] += onward[context][band] * shares.applyAsDouble(band);
            }
            return sums;
        };
        TransitionMatrix moves = TransitionMatrix.of(
                onward.length,
                context -> Arrays.stream(weighted.apply(context, band -> 1))
                        .map(probability -> probability > NEGLIGIBLE ? probability : 0)
                        .toArray());
        Services.Bands coarse = services.bands(Fading.rayleigh(), meanSnr, cutsDb);
        IntFunction<SnrLaw> snrs = FadingChain.inBands(Fading.rayleigh(), meanSnr, cutsDb);
        if (!late) {
            return FadingChain.of(moves, coarse.misses(), coarse.probabilities(), reports, snrs);
        }
        double[][][] misses = FadingChain.table(services.count(), moves.size(), (service, context) -> {
            double[] missed = weighted.apply(context, band -> fine.misses()[service][band]);
            return IntStream.range(0, moves.targets(context).length)
                    .mapToDouble(move ->
                            Math.min(1, missed[moves.targets(context)[move]] / moves.probabilities(context)[move]))
                    .toArray();
        });
        return new FadingChain(moves, misses, true, coarse.probabilities(), reports, snrs);
    }

    /** The next band's distribution: each band's probability times the joint density over both marginal densities. */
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

    /** I₀(x)·exp(−x), by the power series for small x and the asymptotic series otherwise. */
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
