package org.nomarl.env.channel.internal;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nomarl.env.ActionTable;
import org.nomarl.env.internal.Decibels;

/** One user's services (classes of signals that decode alike; 0 carries nothing) and their BLER by band of the SNR. */
public final class Services {
    private static final int MOST_SUMMED_GAINS = 20_000;

    /**
     * The SNR bands between some cuts, with the probability of each.
     *
     * @param misses the BLER given that the SNR is in the band, as {@code [service][band]}
     */
    public record Bands(double[] probabilities, double[][] misses) {}

    private final Decoder decoder;
    private final int width;
    private final IntIntHashMap serviceOfSignal = new IntIntHashMap();
    private final IntArrayList examples = IntArrayList.from(-1);
    private double[] grid = {};
    /** BLERs, as {@code [grid step][service]}. */
    private double[][] missesOnGrid = {};

    public Services(Decoder decoder, int user) {
        this.decoder = decoder;
        ActionTable actions = decoder.actions();
        width = actions.superposedUsers();
        Map<List<Double>, Integer> bySignature = new HashMap<>();
        for (int at = 0; at < actions.size() * width; at++) {
            if (actions.user(at / width, at % width) == user && actions.rate(at / width, at % width) > 0) {
                int example = at;
                serviceOfSignal.put(at, bySignature.computeIfAbsent(signature(at / width, at % width), unused -> {
                    examples.add(example);
                    return examples.size() - 1;
                }));
            }
        }
    }

    private List<Double> signature(int action, int own) {
        if (decoder.shortPackets() == null) {
            return List.of(decoder.neededSnr(action, own));
        }
        ActionTable actions = decoder.actions();
        if (decoder.coupling() == 0) {
            return List.of(actions.power(action, own), decoder.bits(action, own), (double) decoder.parts(action));
        }
        List<Double> signature = new ArrayList<>();
        for (int position = 0; position < width; position++) {
            signature.add(actions.power(action, position));
            signature.add(position > own ? -1 : decoder.bits(action, position));
        }
        return signature;
    }

    public int count() {
        return examples.size();
    }

    /** The service of the signal with this id. */
    public int of(int signal) {
        return serviceOfSignal.getOrDefault(signal, 0);
    }

    public double miss(int service, double snr) {
        return service == 0 ? 0 : decoder.failure(examples.get(service) / width, examples.get(service) % width, snr);
    }

    /** The least linear SNR at which a capacity-achieving code decodes; infinite if it never does. */
    public double neededSnr(int service) {
        return service == 0 ? 0 : decoder.neededSnr(examples.get(service) / width, examples.get(service) % width);
    }

    public double snrFor(int service, double failure) {
        return decoder.snrFor(examples.get(service) / width, examples.get(service) % width, failure);
    }

    /** The bands between these cuts, which must ascend. A cut belongs to the band above it. */
    public Bands bands(GainLaw law, double meanSnr, double[] cutsDb) {
        double[] edges = DoubleStream.concat(
                        DoubleStream.of(0, Double.POSITIVE_INFINITY),
                        Arrays.stream(cutsDb).map(Decibels::toLinear))
                .sorted()
                .toArray();
        Map<Double, Double> known = new HashMap<>(Map.of(0.0, 0.0, Double.POSITIVE_INFINITY, 1.0));
        DoubleUnaryOperator below = snr -> known.computeIfAbsent(snr, unused -> law.probabilityBelow(snr / meanSnr));
        double[] probabilities = new double[edges.length - 1];
        Arrays.setAll(
                probabilities,
                band -> Math.max(0, below.applyAsDouble(edges[band + 1]) - below.applyAsDouble(edges[band])));
        double[][] misses = new double[count()][probabilities.length];
        if (decoder.shortPackets() == null) {
            for (int service = 1; service < count(); service++) {
                double needed = neededSnr(service);
                Arrays.setAll(
                        misses[service],
                        band -> Math.max(
                                0,
                                below.applyAsDouble(Math.max(edges[band], Math.min(edges[band + 1], needed)))
                                        - below.applyAsDouble(edges[band])));
            }
        } else if (law instanceof GainLaw.Finite finite && finite.gains().length <= MOST_SUMMED_GAINS) {
            sumOverGains(finite, meanSnr, edges, misses);
        } else {
            integrate(below, edges, misses);
        }
        for (int service = 1; service < count(); service++) {
            for (int band = 0; band < probabilities.length; band++) {
                misses[service][band] = probabilities[band] > 0
                        ? Math.min(1, misses[service][band] / probabilities[band])
                        : miss(service, edges[band]);
            }
        }
        return new Bands(probabilities, misses);
    }

    private void sumOverGains(GainLaw.Finite law, double meanSnr, double[] edges, double[][] misses) {
        double[] gains = law.gains();
        double[] masses = law.probabilities();
        for (int at = 0; at < gains.length; at++) {
            int found = Arrays.binarySearch(edges, gains[at] * meanSnr);
            for (int service = 1; service < count(); service++) {
                misses[service][found < 0 ? -found - 2 : found] += masses[at] * miss(service, gains[at] * meanSnr);
            }
        }
    }

    /** Integrates by the midpoint rule, on a grid whose BLERs are computed once. */
    private void integrate(DoubleUnaryOperator below, double[] edges, double[][] misses) {
        if (grid.length == 0) {
            double[] gridDb = requireNonNull(decoder.shortPackets()).gridDb();
            grid = DoubleStream.concat(
                            Arrays.stream(gridDb).map(Decibels::toLinear), DoubleStream.of(Double.POSITIVE_INFINITY))
                    .toArray();
            missesOnGrid = IntStream.range(0, grid.length)
                    .mapToObj(step -> {
                        double snr = Decibels.toLinear(gridDb[0] + (step - 0.5) * (gridDb[1] - gridDb[0]));
                        return IntStream.range(0, count())
                                .mapToDouble(service -> miss(service, snr))
                                .toArray();
                    })
                    .toArray(double[][]::new);
        }
        double reached = 0;
        for (int step = 0, band = 0; step < grid.length; ) {
            double end = Math.min(grid[step], edges[band + 1]);
            double mass = Math.max(0, below.applyAsDouble(end) - reached);
            for (int service = 1; mass > 0 && service < count(); service++) {
                misses[service][band] += mass * missesOnGrid[step][service];
            }
            reached += mass;
            if (grid[step] <= edges[band + 1]) {
                step++;
            } else {
                band++;
            }
        }
    }
}
