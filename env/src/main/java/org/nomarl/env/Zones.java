package org.nomarl.env;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * Ranges of distance in each of which a user's outage limit holds. An edge belongs to the farther zone.
 *
 *
 * @param edgesMeters in ascending order; none where the limit holds only on average
 * @param shares the probability of each zone, nearest first; empty until a scenario computes them
 */
public record Zones(List<Double> edgesMeters, List<Double> shares) {
    public static final Zones NONE = new Zones(List.of(), List.of());

    /** The prefix of the feature that shows a user's zone, where no listed distance reveals it. */
    public static final String FEATURE = "zone_";

    /** The prefix of the column that holds a user's listed distance. */
    public static final String DISTANCE = "distance_";

    public Zones {
        edgesMeters = List.copyOf(edgesMeters);
        shares = List.copyOf(shares);
        if (!edgesMeters.isEmpty()) {
            Checks.count("zonesMeters", edgesMeters.size(), SizeLimits.ZONES - 1);
        }
        edgesMeters.forEach(edge -> Checks.positive("zonesMeters", edge));
        Checks.ascending("zonesMeters", edgesMeters);
        if (!shares.isEmpty()
                && (shares.size() != edgesMeters.size() + 1
                        || Math.abs(shares.stream().mapToDouble(share -> share).sum() - 1) > 1e-6)) {
            throw new InvalidInputException("zoneShares", "needs one share for each zone, and they must sum to 1");
        }
        shares.forEach(share -> Checks.positive("zoneShares", share));
    }

    public static Zones cutAt(double... edgesMeters) {
        return new Zones(Arrays.stream(edgesMeters).boxed().toList(), List.of());
    }

    public boolean isCut() {
        return !edgesMeters.isEmpty();
    }

    public int count() {
        return edgesMeters.size() + 1;
    }

    /** The zone of this distance, from 0. */
    public int of(double meters) {
        int place = Collections.binarySearch(edgesMeters, meters);
        return place < 0 ? -place - 1 : place + 1;
    }

    /** The zone in words, such as "under 65 m" or "35 to 65 m". */
    public String stretch(int zone) {
        return zone == 0
                ? "under " + Numbers.exact(edgesMeters.get(0)) + " m"
                : zone == edgesMeters.size()
                        ? "from " + Numbers.exact(edgesMeters.get(zone - 1)) + " m"
                        : Numbers.exact(edgesMeters.get(zone - 1)) + " to " + Numbers.exact(edgesMeters.get(zone))
                                + " m";
    }
}
