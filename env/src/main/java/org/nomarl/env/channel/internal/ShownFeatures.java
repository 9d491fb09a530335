package org.nomarl.env.channel.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Feature;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.Mobility;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Siting;
import org.nomarl.env.internal.Decibels;

/** What a scenario shows beside the state: the mean SNR of each user whose placement varies, then every user's report. */
public final class ShownFeatures {
    public static final String MEAN_SNR = "mean_snr_";
    public static final String REPORT = "report_";
    public static final String DISTANCE = "distance_";

    /** Shadowing is drawn within this many standard deviations, so that mean SNRs have bounds. */
    public static final double SHADOWING_REACH = 6;

    /** An SNR is reported within these, which lie beyond any that tells two actions apart. */
    public static final double LOWEST_REPORT_DB = -100;

    public static final double HIGHEST_REPORT_DB = 150;

    private ShownFeatures() {}

    public static List<Feature> of(
            double powerDbm, List<Link> links, @Nullable Reports reports, @Nullable Mobility mobility) {
        List<Feature> features = new ArrayList<>();
        for (int user = 0; user < links.size(); user++) {
            if (links.get(user).siting().varies()) {
                features.add(meanSnr(user, links.get(user), powerDbm, mobility).ofUser(user));
            }
        }
        for (int user = 0; reports != null && user < links.size(); user++) {
            features.add(report(
                    user,
                    reports,
                    links.get(user).fading() instanceof MarkovFading markov ? markov.gains().length : 0));
        }
        return features;
    }

    /** There are no Markov states for any other law. */
    public static Feature report(int user, Reports reports, int markovStates) {
        String name = REPORT + (user + 1);
        int levels = reports.isQuantised() ? reports.snrThresholdsDb().size() + 1 : markovStates;
        return (levels > 0
                        ? Feature.numbered(name, levels)
                        : Feature.continuous(name, LOWEST_REPORT_DB, HIGHEST_REPORT_DB))
                .ofUser(user);
    }

    /** The mean SNR before shadowing. The distance counts only where it is drawn. */
    public static double meanSnrDb(Link link, double powerDbm, double meters) {
        return Decibels.of(
                        link.siting().kind() == Siting.Kind.FIXED
                                ? link.gain()
                                : link.siting().gainAt(meters))
                + powerDbm
                - link.noiseDbm();
    }

    static Feature meanSnr(int user, Link link, double powerDbm, @Nullable Mobility mobility) {
        Siting siting = link.siting();
        List<Double> meters = mobility != null
                ? List.of(mobility.nearestMeters(), mobility.farthestMeters())
                : siting.meters().isEmpty() ? List.of(0.0) : siting.meters();
        NavigableMap<Double, Double> metersBySnr = new TreeMap<>();
        meters.forEach(distance -> metersBySnr.put(meanSnrDb(link, powerDbm, distance), distance));
        String name = MEAN_SNR + (user + 1);
        double reach = SHADOWING_REACH * siting.shadowingDb();
        return siting.isFinite()
                ? Feature.discrete(
                                name,
                                metersBySnr.keySet().stream()
                                        .mapToDouble(snr -> snr)
                                        .toArray())
                        .writtenAs(DISTANCE + (user + 1), List.copyOf(metersBySnr.values()))
                : Feature.continuous(name, metersBySnr.firstKey() - reach, metersBySnr.lastKey() + reach);
    }
}
