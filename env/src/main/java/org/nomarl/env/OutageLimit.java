package org.nomarl.env;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.internal.CostProfile;
import org.nomarl.env.internal.UserProcess;

/**
 * Bounds the share of a reliable user's messages that are lost, in one zone or over all placements. The cost is that
 * of the user's process in the zone, so its bound is the limit times the zone's probability.
 */
final class OutageLimit implements Limit {
    private final UserProcess process;
    private final double maxOutage;
    private final boolean stated;
    private final Zones zones;
    private final int zone;

    /** The feature that reveals the zone, or -1. In this zone its value is in {@code [lowest, highest)}. */
    private final int feature;

    private final double lowest;
    private final double highest;

    OutageLimit(UserProcess process, User user, int zone, List<Feature> features) {
        this.process = process;
        this.zone = zone;
        maxOutage = user.maxOutage();
        stated = maxOutage < 1 || user.weight() == 0;
        zones = user.zones();
        List<String> columns =
                features.stream().map(shown -> shown.column().name()).toList();
        int numbered = columns.indexOf(Zones.FEATURE + (process.user() + 1));
        feature = zone == NONE ? -1 : numbered >= 0 ? numbered : columns.indexOf(Zones.DISTANCE + (process.user() + 1));
        List<Double> levels = feature < 0 ? List.of() : features.get(feature).levels();
        IntSummaryStatistics within = IntStream.range(0, levels.size())
                .filter(level -> zone
                        == (numbered >= 0
                                ? level
                                : zones.of(
                                        features.get(feature).column().labels().get(level))))
                .summaryStatistics();
        // The ends lie between levels, as buffers and logs round features to single precision.
        lowest = within.getCount() == 0 ? Double.POSITIVE_INFINITY : between(levels, within.getMin());
        highest = within.getCount() == 0 ? Double.NEGATIVE_INFINITY : between(levels, within.getMax() + 1);
    }

    private static double between(List<Double> levels, int upper) {
        return upper == 0
                ? Double.NEGATIVE_INFINITY
                : upper == levels.size() ? Double.POSITIVE_INFINITY : (levels.get(upper - 1) + levels.get(upper)) / 2;
    }

    @Override
    public CostProfile profile() {
        return countsEvents() ? CostProfile.FAILURE : CostProfile.LOSSES;
    }

    @Override
    public boolean countsEvents() {
        return !process.evolves();
    }

    @Override
    public boolean isStated() {
        return stated;
    }

    @Override
    public Kind kind() {
        return Kind.OUTAGE;
    }

    @Override
    public int user() {
        return process.user();
    }

    @Override
    public int zone() {
        return zone;
    }

    private double share() {
        return zone == NONE
                ? 1
                : zones.shares().isEmpty()
                        ? 1.0 / zones.count()
                        : zones.shares().get(zone);
    }

    @Override
    public double bound() {
        // A sample can hold more messages than the mean, so only a bound of 1 is sure to hold.
        return maxOutage == 1 && process.evolves() ? 1 : maxOutage * share() / process.valuePerCost();
    }

    @Override
    public double stated() {
        return maxOutage;
    }

    @Override
    public double valuePerCost() {
        return process.valuePerCost() / share();
    }

    private boolean covers(State shown) {
        if (zone != NONE
                && (feature < 0
                        || feature >= shown.featureCount()
                        || zones.shares().isEmpty())) {
            throw new InvalidInputException(
                    "user " + (user() + 1) + " has zonesMeters, but nothing shows which zone it is in, or how often");
        }
        return zone == NONE || (shown.feature(feature) >= lowest && shown.feature(feature) < highest);
    }

    @Override
    public double atDeadline(State end) {
        return covers(end) ? process.terminalCost(end.of(process)) : 0;
    }

    @Override
    public double ofOutage(int user, State shown) {
        return user == process.user() && covers(shown) ? 1 : 0;
    }

    @Override
    public boolean dependsOn(State state, Signal signal) {
        return signal.user() == process.user() && state.isOpen(process) && covers(state);
    }

    @Override
    public double grade(State end) {
        int left = process.backlog(end.of(process));
        return left == 0 || process.evolves() || left > process.packets() ? 1 : (double) left / process.packets();
    }

    @Override
    public boolean isVoid() {
        return process.packets() == 0;
    }

    @Override
    public String name() {
        return "user " + (user() + 1) + "'s outage" + (zone == NONE ? "" : " (" + zones.stretch(zone) + ")");
    }

    @Override
    public String column() {
        return "outage_" + (user() + 1) + (zone == NONE ? "" : "_zone_" + (zone + 1));
    }

    /** As if messages were lost two at a time. */
    @Override
    public double usualVariance(double cost) {
        return cost * (1 - cost) * Math.min(1, 2 / (process.meanMessages() * process.valuePerCost()));
    }
}
