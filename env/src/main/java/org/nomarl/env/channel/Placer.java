package org.nomarl.env.channel;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.nomarl.env.channel.internal.ChannelFeatures;

/** Draws placements: each user's distance and mean SNR for one episode. */
final class Placer {
    private final Scenario scenario;
    private final UniformRandomProvider random;
    private final ContinuousSampler normal;
    /** Mean SNRs before shadowing, as {@code [user][listed distance]}. */
    private final double[][] listedSnrDb;

    private final double[] meters;
    private final double[] meanSnrDb;

    Placer(Scenario scenario, UniformRandomProvider random) {
        this.scenario = scenario;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        listedSnrDb = scenario.links().stream()
                .map(link -> (link.siting().meters().isEmpty()
                                ? List.of(1.0)
                                : link.siting().meters())
                        .stream()
                                .mapToDouble(distance -> link.meanSnrDb(scenario.powerDbm(), distance))
                                .toArray())
                .toArray(double[][]::new);
        meters = new double[listedSnrDb.length];
        meanSnrDb = new double[meters.length];
    }

    void draw() {
        Mobility traffic = scenario.mobility();
        if (traffic != null) {
            traffic.draw(random, meters);
        }
        for (int user = 0; user < meters.length; user++) {
            Link link = scenario.links().get(user);
            Siting siting = link.siting();
            int listed = siting.kind() == Siting.Kind.LIST
                    ? random.nextInt(siting.meters().size())
                    : 0;
            meters[user] = switch (siting.kind()) {
                case FIXED -> Double.NaN;
                case LIST -> siting.meters().get(listed);
                case RANGE ->
                    random.nextDouble(siting.meters().get(0), siting.meters().get(1));
                case TRAFFIC -> meters[user];
            };
            meanSnrDb[user] = siting.kind() == Siting.Kind.FIXED || siting.kind() == Siting.Kind.LIST
                    ? listedSnrDb[user][listed]
                    : link.meanSnrDb(scenario.powerDbm(), meters[user]);
            if (siting.shadowingDb() > 0) {
                meanSnrDb[user] += siting.shadowingDb()
                        * Math.max(
                                -ChannelFeatures.SHADOWING_REACH,
                                Math.min(ChannelFeatures.SHADOWING_REACH, normal.sample()));
            }
        }
    }

    /** The user's distance; NaN if it is not drawn. */
    double meters(int user) {
        return meters[user];
    }

    double meanSnrDb(int user) {
        return meanSnrDb[user];
    }
}
