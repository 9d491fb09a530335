package org.nomarl.env.channel.internal;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nomarl.env.ActionTable;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Decibels;

/** One user's distinct transmissions, called kinds, and how often each fails within bands of the SNR. Kind 0 carries nothing. */
public final class Transmissions {
    private static final int MOST_SUMMED_GAINS = 20_000;

    /**
     * The bands between some cuts.
     *
     * @param misses by kind and band, the chance of failure given that the SNR is in that band
     */
    public record Bands(double[] probabilities, double[][] misses) {}

    private final Scenario scenario;
    private final Receiver receiver;
    private final int width;
    private final Map<Integer, Integer> kinds = new HashMap<>();
    private final IntArrayList examples = IntArrayList.from(-1);
    private double[] grid = {};
    private double[][] missesOnGrid = {};

    public Transmissions(Scenario scenario, Receiver receiver, int user) {
        this.scenario = scenario;
        this.receiver = receiver;
        ActionTable actions = scenario.problem().actions();
        width = actions.superposedUsers();
        Map<List<Double>, Integer> bySignature = new HashMap<>();
        for (int at = 0; at < actions.size() * width; at++) {
            if (actions.user(at / width, at % width) == user && actions.rate(at / width, at % width) > 0) {
                int example = at;
                kinds.put(at, bySignature.computeIfAbsent(signature(at / width, at % width), unused -> {
                    examples.add(example);
                    return examples.size() - 1;
                }));
            }
        }
    }

    private List<Double> signature(int action, int own) {
        if (!scenario.reception().shortPackets()) {
            return List.of(receiver.neededSnr(action, own));
        }
        ActionTable actions = scenario.problem().actions();
        List<Double> signature = new ArrayList<>();
        for (int position = 0; position < width; position++) {
            signature.add(actions.power(action, position));
            signature.add(
                    position > own
                            ? -1
                            : actions.rate(action, position)
                                    * scenario.links()
                                            .get(actions.user(action, position))
                                            .packetBits());
        }
        return signature;
    }

    public int count() {
        return examples.size();
    }

    public int kind(int action, int position) {
        return kinds.getOrDefault(action * width + position, 0);
    }

    public double miss(int kind, double snr) {
        return kind == 0 ? 0 : receiver.failureProbability(examples.get(kind) / width, examples.get(kind) % width, snr);
    }

    /** The SNR at which an ideal code would begin to decode; infinite if it never would. */
    public double neededSnr(int kind) {
        return kind == 0 ? 0 : receiver.neededSnr(examples.get(kind) / width, examples.get(kind) % width);
    }

    public double snrFor(int kind, double failure) {
        return receiver.snrFor(examples.get(kind) / width, examples.get(kind) % width, failure);
    }

    /** The cuts are in ascending order, and each belongs to the band above it. */
    public Bands bands(Fading law, double meanSnr, double[] cutsDb) {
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
        if (!scenario.reception().shortPackets()) {
            for (int kind = 1; kind < count(); kind++) {
                double needed = neededSnr(kind);
                Arrays.setAll(
                        misses[kind],
                        band -> Math.max(
                                0,
                                below.applyAsDouble(Math.max(edges[band], Math.min(edges[band + 1], needed)))
                                        - below.applyAsDouble(edges[band])));
            }
        } else if (law instanceof FiniteFading finite && finite.gains().length <= MOST_SUMMED_GAINS) {
            sumOverGains(finite, meanSnr, edges, misses);
        } else {
            integrate(below, edges, misses);
        }
        for (int kind = 1; kind < count(); kind++) {
            for (int band = 0; band < probabilities.length; band++) {
                misses[kind][band] = probabilities[band] > 0
                        ? Math.min(1, misses[kind][band] / probabilities[band])
                        : miss(kind, edges[band]);
            }
        }
        return new Bands(probabilities, misses);
    }

    private void sumOverGains(FiniteFading law, double meanSnr, double[] edges, double[][] misses) {
        double[] gains = law.gains();
        double[] chances = law.probabilities();
        for (int at = 0; at < gains.length; at++) {
            int found = Arrays.binarySearch(edges, gains[at] * meanSnr);
            for (int kind = 1; kind < count(); kind++) {
                misses[kind][found < 0 ? -found - 2 : found] += chances[at] * miss(kind, gains[at] * meanSnr);
            }
        }
    }

    /** The midpoint rule, on a grid whose failure probabilities are worked out once. */
    private void integrate(DoubleUnaryOperator below, double[] edges, double[][] misses) {
        if (grid.length == 0) {
            double[] gridDb = new ShortPacketReceiver(scenario).gridDb();
            grid = DoubleStream.concat(
                            Arrays.stream(gridDb).map(Decibels::toLinear), DoubleStream.of(Double.POSITIVE_INFINITY))
                    .toArray();
            missesOnGrid = IntStream.range(0, grid.length)
                    .mapToObj(step -> {
                        double snr = Decibels.toLinear(gridDb[0] + (step - 0.5) * (gridDb[1] - gridDb[0]));
                        return IntStream.range(0, count())
                                .mapToDouble(kind -> miss(kind, snr))
                                .toArray();
                    })
                    .toArray(double[][]::new);
        }
        double reached = 0;
        for (int step = 0, band = 0; step < grid.length; ) {
            double end = Math.min(grid[step], edges[band + 1]);
            double chance = Math.max(0, below.applyAsDouble(end) - reached);
            for (int kind = 1; chance > 0 && kind < count(); kind++) {
                misses[kind][band] += chance * missesOnGrid[step][kind];
            }
            reached += chance;
            if (grid[step] <= edges[band + 1]) {
                step++;
            } else {
                band++;
            }
        }
    }
}
