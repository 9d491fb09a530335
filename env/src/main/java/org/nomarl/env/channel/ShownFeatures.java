package org.nomarl.env.channel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Feature;
import org.nomarl.env.User;
import org.nomarl.env.Zones;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.internal.Decibels;

/** Lists a scenario's features: mean SNRs that vary, zones that those do not reveal, and then every user's report. */
final class ShownFeatures {

    private ShownFeatures() {}

    static List<Feature> of(
            List<User> users,
            double powerDbm,
            List<Link> links,
            @Nullable Reports reports,
            @Nullable Mobility mobility) {
        List<Feature> features = new ArrayList<>();
        for (int user = 0; user < links.size(); user++) {
            if (links.get(user).siting().varies()) {
                features.add(meanSnr(user, links.get(user), powerDbm, mobility).ofUser(user));
            }
        }
        for (int user = 0; user < links.size(); user++) {
            if (users.get(user).zones().isCut() && !links.get(user).siting().isFinite()) {
                features.add(zone(user, users.get(user).zones()));
            }
        }
        for (int user = 0; reports != null && user < links.size(); user++) {
            features.add(report(
                    user,
                    reports,
                    links.get(user).fading() instanceof MarkovFading markov
                            ? Arrays.stream(markov.gains())
                                    .mapToObj(Decibels::of)
                                    .toList()
                            : List.of()));
        }
        return features;
    }

    static Feature zone(int user, Zones zones) {
        return Feature.discrete(
                        Zones.FEATURE + (user + 1),
                        IntStream.rangeClosed(1, zones.count()).asDoubleStream().toArray())
                .ofUser(user)
                .meaning(Feature.Meaning.ofZones(zones.edgesMeters()));
    }

    /** A user's report. {@code statesDb} holds the gains of Markov fading, and is empty for any other law. */
    static Feature report(int user, Reports reports, List<Double> statesDb) {
        String name = ChannelFeatures.REPORT + (user + 1);
        int levels = reports.isQuantised() ? reports.snrThresholdsDb().size() + 1 : statesDb.size();
        return (levels > 0
                        ? Feature.numbered(name, levels)
                        : Feature.continuous(name, ChannelFeatures.LOWEST_REPORT_DB, ChannelFeatures.HIGHEST_REPORT_DB))
                .ofUser(user)
                .meaning(Feature.Meaning.ofReport(reports.delay(), reports.snrThresholdsDb(), statesDb));
    }

    static Feature meanSnr(int user, Link link, double powerDbm, @Nullable Mobility mobility) {
        Siting siting = link.siting();
        List<Double> meters = mobility != null
                ? List.of(mobility.nearestMeters(), mobility.farthestMeters())
                : siting.meters().isEmpty() ? List.of(0.0) : siting.meters();
        NavigableMap<Double, Double> metersBySnr = new TreeMap<>();
        meters.forEach(distance -> metersBySnr.put(link.meanSnrDb(powerDbm, distance), distance));
        String name = ChannelFeatures.MEAN_SNR + (user + 1);
        double reach = ChannelFeatures.SHADOWING_REACH * siting.shadowingDb();
        return siting.isFinite()
                ? Feature.discrete(
                                name,
                                metersBySnr.keySet().stream()
                                        .mapToDouble(snr -> snr)
                                        .toArray())
                        .writtenAs(Zones.DISTANCE + (user + 1), List.copyOf(metersBySnr.values()))
                : Feature.continuous(name, metersBySnr.firstKey() - reach, metersBySnr.lastKey() + reach);
    }
}
