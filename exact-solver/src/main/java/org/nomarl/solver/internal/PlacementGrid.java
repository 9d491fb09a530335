package org.nomarl.solver.internal;

import com.carrotsearch.hppc.LongIntHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Feature;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Siting;
import org.nomarl.env.internal.Decibels;
import org.nomarl.models.FeatureGrid;

/** The joint distribution of the users' mean SNRs. Finite lists are kept exactly, and the rest is put on a grid. */
public final class PlacementGrid {
    /** Vehicles in traffic are not independent, so their joint distribution is estimated from this many draws. */
    public static final int TRAFFIC_DRAWS = 1_000_000;

    private static final int RANGE_POINTS = 40_000;

    private final List<MeanSnrs> meanSnrs;
    private final LongIntHashMap drawn = new LongIntHashMap();

    PlacementGrid(Scenario scenario, int intervals) {
        int users = scenario.links().size();
        if (scenario.mobility() == null) {
            meanSnrs = IntStream.range(0, users)
                    .mapToObj(user -> meanSnrs(scenario, user, intervals))
                    .toList();
            return;
        }
        List<List<Histogram>> laws = IntStream.range(0, users)
                .mapToObj(user -> histograms(scenario, user))
                .toList();
        draw(scenario, batch -> {
            for (int user = 0; user < users; user++) {
                laws.get(user).get(zone(scenario, batch, user)).add(batch.feature(0, user), 1);
            }
        });
        meanSnrs = laws.stream().map(law -> Histogram.meanSnrs(law, intervals)).toList();
        draw(
                scenario,
                batch -> drawn.addTo(
                        key(user -> meanSnrs.get(user).placeOf(batch.feature(0, user), zone(scenario, batch, user))),
                        1));
    }

    private PlacementGrid(List<MeanSnrs> meanSnrs) {
        this.meanSnrs = meanSnrs;
    }

    /** The same grid with each continuous mean SNR at its interval's upper edge. Users must be independent. */
    PlacementGrid atBestEdges(Scenario scenario) {
        return new PlacementGrid(IntStream.range(0, meanSnrs.size())
                .mapToObj(user -> scenario.links().get(user).siting().isFinite()
                        ? of(user)
                        : of(user).atBestEdges(meanSnr(scenario, user)))
                .toList());
    }

    private static int zone(Scenario scenario, EnvironmentBatch batch, int user) {
        return scenario.problem().users().get(user).zones().of(batch.distanceMeters(0, user));
    }

    /** Traffic places every user, so a batch's first features are their mean SNRs in order. */
    private static void draw(Scenario scenario, Consumer<EnvironmentBatch> counting) {
        EnvironmentBatch batch = new EnvironmentBatch(scenario.withReports(null).withFading(Fading.rayleigh()), 1, 0);
        for (int draw = 0; draw < TRAFFIC_DRAWS; draw++) {
            batch.reset();
            counting.accept(batch);
        }
    }

    private static Feature meanSnr(Scenario scenario, int user) {
        return scenario.problem().features().stream()
                .filter(feature -> feature.user() == user)
                .findFirst()
                .orElseThrow();
    }

    private static List<Histogram> histograms(Scenario scenario, int user) {
        return Stream.generate(() -> new Histogram(
                        meanSnr(scenario, user).lowest(),
                        meanSnr(scenario, user).highest()))
                .limit(scenario.problem().users().get(user).zones().count())
                .toList();
    }

    /** An upper bound on the number of places in a user's grid. */
    static int meanSnrCount(Scenario scenario, int user, int intervals) {
        Siting siting = scenario.links().get(user).siting();
        return !siting.varies()
                ? 1
                : siting.isFinite()
                        ? meanSnr(scenario, user).levels().size()
                        : intervals
                                * scenario.problem().users().get(user).zones().count();
    }

    private static MeanSnrs meanSnrs(Scenario scenario, int user, int intervals) {
        Link link = scenario.links().get(user);
        Siting siting = link.siting();
        if (!siting.varies()) {
            return new MeanSnrs(new double[] {Decibels.of(scenario.meanSnr(user))}, new double[] {1}, new double[0]);
        }
        List<Double> meters = switch (siting.kind()) {
            case RANGE ->
                IntStream.range(0, RANGE_POINTS)
                        .mapToObj(point -> siting.meters().get(0)
                                + (siting.meters().get(1) - siting.meters().get(0)) * (point + 0.5) / RANGE_POINTS)
                        .toList();
            case LIST -> siting.meters();
            default -> List.of(Double.NaN);
        };
        double[] snrs = meters.stream()
                .mapToDouble(distance -> link.meanSnrDb(scenario.powerDbm(), distance))
                .toArray();
        if (siting.isFinite()) {
            Feature feature = meanSnr(scenario, user);
            MeanSnrs listed = new MeanSnrs(
                    feature.levels().stream().mapToDouble(level -> level).toArray(),
                    new double[feature.levels().size()],
                    FeatureGrid.cutsBetweenLevels(feature));
            Arrays.stream(snrs).forEach(snr -> listed.weights()[listed.placeOf(snr, 0)] += 1.0 / snrs.length);
            return listed;
        }
        List<Histogram> unshadowed = histograms(scenario, user);
        for (int point = 0; point < snrs.length; point++) {
            unshadowed
                    .get(scenario.problem().users().get(user).zones().of(meters.get(point)))
                    .add(snrs[point], 1);
        }
        return Histogram.meanSnrs(
                unshadowed.stream()
                        .map(law -> siting.shadowingDb() > 0 ? law.blurred(siting.shadowingDb()) : law)
                        .toList(),
                intervals);
    }

    MeanSnrs of(int user) {
        return meanSnrs.get(user);
    }

    private long key(IntUnaryOperator placeOfUser) {
        long key = 0;
        for (int user = 0; user < meanSnrs.size(); user++) {
            key = key * meanSnrs.get(user).weights().length + placeOfUser.applyAsInt(user);
        }
        return key;
    }

    double weight(IntUnaryOperator placeOfUser) {
        return drawn.isEmpty()
                ? IntStream.range(0, meanSnrs.size())
                        .mapToDouble(user -> meanSnrs.get(user).weights()[placeOfUser.applyAsInt(user)])
                        .reduce(1, (product, weight) -> product * weight)
                : (double) drawn.get(key(placeOfUser)) / TRAFFIC_DRAWS;
    }
}
