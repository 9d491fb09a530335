package org.nomarl.env.channel;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Zones;

/** Computes the probability that a user is placed in each of its zones. */
final class ZoneShares {
    private ZoneShares() {}

    /** Refuses zones without a drawn distance, and a zone that the user is never in. */
    static Zones of(Zones zones, Siting siting, @Nullable Mobility traffic) {
        if (!zones.isCut()) {
            return zones;
        }
        if (siting.kind() == Siting.Kind.FIXED) {
            throw new InvalidInputException(
                    "zonesMeters",
                    "needs a distance that is drawn: give distanceMeters as a list or as {from, to}, or use mobility");
        }
        List<Double> shares = new ArrayList<>();
        for (int zone = 0; zone < zones.count(); zone++) {
            shares.add(share(zones, zone, siting, traffic));
            if (!(shares.get(zone) > 0)) {
                throw new InvalidInputException(
                        "zonesMeters",
                        "makes an empty zone: no placement lies in the one "
                                + (zone == 0 || zone + 1 == zones.count() ? "" : "of ") + zones.stretch(zone)
                                + "; move or remove an edge");
            }
        }
        return new Zones(zones.edgesMeters(), shares);
    }

    private static double share(Zones zones, int zone, Siting siting, @Nullable Mobility traffic) {
        List<Double> meters = siting.meters();
        if (traffic != null) {
            return traffic.share(distance -> zones.of(distance) == zone);
        }
        if (siting.kind() != Siting.Kind.RANGE) {
            return (double) meters.stream()
                            .filter(distance -> zones.of(distance) == zone)
                            .count()
                    / meters.size();
        }
        double from = zone == 0 ? 0 : zones.edgesMeters().get(zone - 1);
        double to = zone + 1 == zones.count()
                ? Double.POSITIVE_INFINITY
                : zones.edgesMeters().get(zone);
        return (Math.min(to, meters.get(1)) - Math.max(from, meters.get(0))) / (meters.get(1) - meters.get(0));
    }
}
