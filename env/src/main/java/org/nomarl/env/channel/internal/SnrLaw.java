package org.nomarl.env.channel.internal;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** The distribution of one user's full-power SNR, given that it lies in a band. Immutable; compared by identity. */
public final class SnrLaw {
    /** The quantile table has this many entries for each doubling of the gain. */
    private static final int PLACES_PER_OCTAVE = 32;

    private static final int OCTAVES_BELOW = 45;
    private static final int OCTAVES_ABOVE = 12;

    private final GainLaw law;
    private final double meanSnr;
    private final double lowest;
    private final double highest;
    private final double before;
    private final double mass;

    /** A discrete distribution's linear SNRs in ascending order, and below their probabilities; else empty. */
    final double[] atoms;

    final double[] chances;
    private final double[] upTo;
    /** The quantile table, {@code {SNRs, CDF values}}, made on first use. */
    private volatile double @Nullable [][] inverse;

    private SnrLaw(GainLaw law, double meanSnr, double lowest, double highest, double[] atoms, double[] chances) {
        this.law = law;
        this.meanSnr = meanSnr;
        this.lowest = lowest;
        this.highest = highest;
        this.atoms = atoms;
        double total = StatUtils.sum(chances);
        this.chances =
                Arrays.stream(chances).map(probability -> probability / total).toArray();
        upTo = new double[atoms.length + 1];
        Arrays.setAll(upTo, at -> at == 0 ? 0 : upTo[at - 1] + this.chances[at - 1]);
        before = lowest == 0 ? 0 : law.probabilityBelow(lowest / meanSnr);
        mass = (Double.isInfinite(highest) ? 1 : law.probabilityBelow(highest / meanSnr)) - before;
    }

    public static SnrLaw at(double snr) {
        return new SnrLaw(gain -> 0, 1, 0, Double.POSITIVE_INFINITY, new double[] {snr}, new double[] {1});
    }

    public static SnrLaw of(GainLaw law, double meanSnr) {
        return within(law, meanSnr, 0, Double.POSITIVE_INFINITY);
    }

    /** The distribution given {@code [lowest, highest)}. A negligible band becomes a point at its lower end. */
    public static SnrLaw within(GainLaw law, double meanSnr, double lowest, double highest) {
        NavigableMap<Double, Double> atoms = new TreeMap<>();
        if (law instanceof GainLaw.Finite finite) {
            double[] gains = finite.gains();
            double[] chances = finite.probabilities();
            IntStream.range(0, gains.length)
                    .filter(at -> gains[at] * meanSnr >= lowest && gains[at] * meanSnr < highest && chances[at] > 0)
                    .forEach(at -> atoms.merge(gains[at] * meanSnr, chances[at], Double::sum));
        }
        SnrLaw band = new SnrLaw(
                law,
                meanSnr,
                lowest,
                highest,
                atoms.keySet().stream().mapToDouble(snr -> snr).toArray(),
                atoms.values().stream().mapToDouble(probability -> probability).toArray());
        return band.isFinite() || band.mass > 1e-9 * band.before ? band : at(lowest);
    }

    /** The mixture of these distributions with these weights. */
    public static SnrLaw mixture(double[] chances, IntFunction<SnrLaw> laws) {
        int[] drawn =
                IntStream.range(0, chances.length).filter(at -> chances[at] > 0).toArray();
        List<SnrLaw> parts = Arrays.stream(drawn).mapToObj(laws).toList();
        if (parts.stream().allMatch(part -> part.atoms.length == 1)) {
            return within(
                    new GainLaw.Finite() {
                        @Override
                        public double probabilityBelow(double threshold) {
                            return below(parts, drawn, chances, threshold);
                        }

                        @Override
                        public double[] gains() {
                            return parts.stream()
                                    .mapToDouble(part -> part.atoms[0])
                                    .toArray();
                        }

                        @Override
                        public double[] probabilities() {
                            return Arrays.stream(drawn)
                                    .mapToDouble(at -> chances[at])
                                    .toArray();
                        }
                    },
                    1,
                    0,
                    Double.POSITIVE_INFINITY);
        }
        double scale = parts.stream().mapToDouble(part -> part.meanSnr).max().orElseThrow();
        return of(gain -> below(parts, drawn, chances, gain * scale), scale);
    }

    private static double below(List<SnrLaw> parts, int[] drawn, double[] chances, double snr) {
        double below = 0;
        for (int at = 0; at < drawn.length; at++) {
            below += chances[drawn[at]] * parts.get(at).below(snr);
        }
        return below;
    }

    boolean isFinite() {
        return atoms.length > 0;
    }

    /** P(SNR &lt; snr). */
    double below(double snr) {
        if (isFinite()) {
            int place = Arrays.binarySearch(atoms, snr);
            return upTo[place < 0 ? -place - 1 : place];
        }
        return snr <= lowest
                ? 0
                : snr >= highest ? 1 : Math.max(0, Math.min(1, (law.probabilityBelow(snr / meanSnr) - before) / mass));
    }

    /** Ascending SNRs that span all but a negligible part of the band, with at most this factor between neighbours. */
    double[] edges(double factor) {
        double from = lowest > 0 ? lowest : Math.min(meanSnr, highest) * Math.pow(2, -OCTAVES_BELOW);
        double to = Math.min(highest, Math.max(meanSnr, lowest) * Math.pow(2, OCTAVES_ABOVE));
        int pieces = (int) Math.max(1, Math.ceil(Math.log(to / from) / Math.log(factor)));
        return IntStream.rangeClosed(0, pieces)
                .mapToDouble(at -> from * Math.pow(to / from, (double) at / pieces))
                .toArray();
    }

    /** The quantile function, interpolated from a table unless the distribution is discrete. */
    double quantile(double share) {
        if (isFinite()) {
            int place = Arrays.binarySearch(upTo, share);
            return atoms[Math.min(atoms.length - 1, place < 0 ? -place - 2 : place)];
        }
        double[][] table = inverse;
        if (table == null) {
            double[] edges = edges(Math.pow(2, 1.0 / PLACES_PER_OCTAVE));
            table = new double[][] {edges, Arrays.stream(edges).map(this::below).toArray()};
            inverse = table;
        }
        int place = Arrays.binarySearch(table[1], share);
        int upper = Math.max(1, Math.min(table[1].length - 1, place < 0 ? -place - 1 : place));
        double along = (share - table[1][upper - 1]) / (table[1][upper] - table[1][upper - 1] + Double.MIN_NORMAL);
        return table[0][upper - 1] + Math.max(0, Math.min(1, along)) * (table[0][upper] - table[0][upper - 1]);
    }
}
