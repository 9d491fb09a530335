package org.nomarl.env.channel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.Seeds;

/**
 * The true probabilities of an uplink transmission's acknowledgement patterns. {@link UplinkSignals} handles one user's
 * SNR exactly. The others are summed, integrated or sampled, depending on their laws. Not thread-safe.
 */
public final class UplinkModel {
    /** How the probabilities were computed, from most to least accurate. */
    public enum Method {
        EXACT,
        INTEGRATED,
        SAMPLED
    }

    /**
     * The numerical effort.
     *
     *
     * @param tolerance the error allowed in each piece of an integral
     * @param seed shifts the sampled points, so that different seeds give independent errors
     */
    public record Precision(double tolerance, int samples, long seed) {
        private static final double FEW_TRANSMISSIONS = 3_000;

        public static Precision usual(Problem problem) {
            return of(problem.actionCount());
        }

        /** A precision that keeps the work affordable for this number of pattern distributions. */
        public static Precision of(double laws) {
            double crowding = Math.max(1, laws / FEW_TRANSMISSIONS);
            return new Precision(
                    Math.min(1e-6, 1e-11 * Math.pow(crowding, 3)),
                    Integer.highestOneBit((int) Math.max(64, Math.min(16_384, 8e6 / laws))),
                    0);
        }

        public Precision reseeded(long other) {
            return new Precision(tolerance, samples, other);
        }
    }

    private static final int MOST_SUMMED = 20_000;
    private static final int MOST_KNOWN = 50_000;
    private static final int DEEPEST = 44;
    private static final double FIRST_FACTOR = 4;
    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

    private final Decoder decoder;
    private final Precision precision;
    private final Map<List<Object>, double[]> known = new HashMap<>();
    private final Map<Integer, double[][]> points = new HashMap<>();
    private final Map<List<Object>, double[]> coordinates = new HashMap<>();
    private Method method = Method.EXACT;
    private double error;

    public UplinkModel(UplinkReceiver receiver, Precision precision) {
        this.precision = precision;
        decoder = receiver.decoder();
    }

    /** The least accurate method used so far. */
    public Method method() {
        return method;
    }

    /** An estimate of the largest error in any probability so far. */
    public double error() {
        return error;
    }

    /** The least accurate method that a transmission to {@code served} of these users would need. */
    public static Method methodFor(List<? extends GainLaw> laws, int served, boolean shortPackets) {
        double[] atoms = laws.stream()
                .mapToDouble(law -> law instanceof GainLaw.Finite finite
                        ? Arrays.stream(finite.gains()).distinct().count()
                        : Double.POSITIVE_INFINITY)
                .sorted()
                .skip(laws.size() - served)
                .toArray();
        return methodFor(atoms, shortPackets);
    }

    /** The method, given each SNR's number of values in ascending order. The last SNR is handled exactly. */
    private static Method methodFor(double[] atoms, boolean shortPackets) {
        double summed = Arrays.stream(atoms).limit(atoms.length - 1L).reduce(1, (product, count) -> product * count);
        return shortPackets
                ? Method.SAMPLED
                : summed <= MOST_SUMMED || (atoms.length == 2 && Double.isFinite(summed))
                        ? Method.EXACT
                        : atoms.length == 2 ? Method.INTEGRATED : Method.SAMPLED;
    }

    /** The probabilities by {@link Transmission#pattern pattern}, given each served user's SNR distribution. */
    public double[] patterns(Transmission transmission, IntFunction<SnrLaw> lawOfUser) {
        List<Signal> signals = transmission.signals();
        List<SnrLaw> laws =
                signals.stream().map(signal -> lawOfUser.apply(signal.user())).toList();
        // Transmissions that differ only in their users at rate 0 have the same probabilities.
        List<Object> key = new ArrayList<>(laws);
        signals.forEach(signal -> key.addAll(List.of(signal.power(), bits(signal))));
        if (known.size() > MOST_KNOWN) {
            known.clear();
        }
        double[] bySignals =
                known.computeIfAbsent(key, unused -> signals.isEmpty() ? new double[] {1} : compute(signals, laws));
        double[] patterns = new double[transmission.patternCount()];
        for (int heard = 0; heard < bySignals.length; heard++) {
            int pattern = 0;
            for (int at = 0; at < signals.size(); at++) {
                pattern |= (heard >> at & 1) * signals.get(at).bit();
            }
            patterns[pattern] = bySignals[heard];
        }
        return patterns;
    }

    private double bits(Signal signal) {
        int width = decoder.actions().superposedUsers();
        return decoder.bits(signal.id() / width, signal.id() % width);
    }

    private double[] compute(List<Signal> signals, List<SnrLaw> laws) {
        int width = decoder.actions().superposedUsers();
        ToDoubleFunction<Integer> atoms =
                at -> laws.get(at).isFinite() ? laws.get(at).atoms.length : Double.POSITIVE_INFINITY;
        // On a tie, the first signal's SNR is handled exactly, since its decoding affects all the others.
        List<Integer> order = IntStream.range(0, laws.size())
                .map(at -> laws.size() - 1 - at)
                .boxed()
                .sorted(Comparator.comparingDouble(atoms))
                .toList();
        int free = order.get(order.size() - 1);
        UplinkSignals sent = new UplinkSignals(
                signals.stream().mapToDouble(Signal::power).toArray(),
                signals.stream()
                        .mapToDouble(signal -> decoder.neededSinr(signal.id() / width, signal.id() % width))
                        .toArray(),
                decoder.residual(),
                decoder.coupling(),
                free,
                laws.get(free));
        List<Integer> others = order.subList(0, order.size() - 1);
        Method used = methodFor(order.stream().mapToDouble(atoms).toArray(), decoder.shortPackets() != null);
        double[] patterns = new double[1 << signals.size()];
        switch (used) {
            case EXACT -> sum(sent, laws, others, 1, patterns);
            case INTEGRATED -> integrate(sent, others.get(0), laws.get(others.get(0)), patterns);
            case SAMPLED -> sample(sent, signals, laws, others, patterns);
        }
        method = used.compareTo(method) > 0 ? used : method;
        double total = Arrays.stream(patterns)
                .map(probability -> Math.max(0, probability))
                .sum();
        return Arrays.stream(patterns)
                .map(probability -> Math.max(0, probability) / total)
                .toArray();
    }

    private static void sum(UplinkSignals sent, List<SnrLaw> laws, List<Integer> others, double weight, double[] into) {
        if (others.isEmpty()) {
            sent.addPatterns(weight, into);
            return;
        }
        SnrLaw law = laws.get(others.get(0));
        for (int atom = 0; atom < law.atoms.length; atom++) {
            sent.snrs[others.get(0)] = law.atoms[atom];
            sum(sent, laws, others.subList(1, others.size()), weight * law.chances[atom], into);
        }
    }

    private void integrate(UplinkSignals sent, int other, SnrLaw law, double[] into) {
        error = Math.max(
                error,
                new Quadrature(
                                law,
                                snr -> {
                                    double[] patterns = new double[into.length];
                                    sent.snrs[other] = snr;
                                    sent.addPatterns(1, patterns);
                                    return patterns;
                                },
                                precision.tolerance(),
                                into)
                        .over(law.edges(FIRST_FACTOR), DEEPEST));
    }

    /**
     * Quasi-Monte Carlo on shifted Sobol points, importance-sampled towards both tails to resolve rare fades. A short
     * packet decodes above an SINR threshold that a normal variable sets, which adds one coordinate.
     */
    private void sample(
            UplinkSignals sent, List<Signal> signals, List<SnrLaw> laws, List<Integer> others, double[] into) {
        int parts = decoder.parts(signals.get(0).id() / decoder.actions().superposedUsers());
        int thresholds = decoder.shortPackets() == null ? 0 : signals.size();
        double[][] drawn = points.computeIfAbsent(others.size() + thresholds, this::points);
        double[][] values = new double[drawn.length - 1][];
        for (int axis = 0; axis < values.length; axis++) {
            double[] shares = drawn[axis];
            SnrLaw law = axis < others.size() ? laws.get(others.get(axis)) : null;
            double bits = law != null ? 0 : bits(signals.get(axis - others.size()));
            values[axis] = law != null
                    ? Arrays.stream(shares).map(law::quantile).toArray()
                    : coordinates.computeIfAbsent(
                            List.of(drawn.length, axis, bits, parts),
                            unused -> Arrays.stream(shares)
                                    .map(share -> ShortPackets.sinrAt(
                                                    NORMAL.inverseCumulativeProbability(share),
                                                    bits,
                                                    decoder.channelUses() / parts)
                                            / parts)
                                    .toArray());
        }
        double[] firstHalf = into;
        for (int point = 0; point < precision.samples(); point++) {
            for (int axis = 0; axis < values.length; axis++) {
                (axis < others.size() ? sent.snrs : sent.needed)
                                [axis < others.size() ? others.get(axis) : axis - others.size()] =
                        values[axis][point];
            }
            firstHalf = 2 * point == precision.samples() ? into.clone() : firstHalf;
            sent.addPatterns(drawn[values.length][point], into);
        }
        error = Math.max(
                error,
                MathArrays.distanceInf(MathArrays.normalizeArray(firstHalf, 1), MathArrays.normalizeArray(into, 1)));
    }

    /** The sample points as {@code [coordinate][point]}, with the importance weights as a last row. */
    private double[][] points(int dimensions) {
        SobolSequenceGenerator sobol = new SobolSequenceGenerator(dimensions);
        double[] shifts =
                Seeds.stream(precision.seed(), dimensions).doubles(dimensions).toArray();
        double[][] drawn = new double[dimensions + 1][precision.samples()];
        for (int point = 0; point < precision.samples(); point++) {
            double[] even = sobol.nextVector();
            drawn[dimensions][point] = 1;
            for (int axis = 0; axis < dimensions; axis++) {
                double place = (even[axis] + shifts[axis]) % 1;
                drawn[axis][point] = Math.max(1e-15, Math.min(1 - 1e-15, place * place * (3 - 2 * place)));
                drawn[dimensions][point] *= 6 * place * (1 - place);
            }
        }
        return drawn;
    }
}
