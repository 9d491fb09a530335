package org.nomarl.env;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * One vehicle's demands.
 *
 * @param name a label for reports; may be empty
 * @param reliable whether it has messages with deadlines
 * @param packets the size of its largest message; 0 unless it is reliable
 * @param maxOutage the largest allowed share of its messages that are lost; 1 for no limit
 * @param rates the packets per slot it can be sent, kept in ascending order
 * @param minThroughput the fewest mean packets per episode that a throughput user must get; 0 for no limit
 * @param zones the zones in which a reliable user's outage limit holds separately
 * @param sizes the sizes in packets from which each message's is drawn evenly, kept in ascending order
 * @param traffic when messages arrive; null for one that waits from the first slot and is due in the last
 * @param status whether it sends status updates, and cares for their age of information
 * @param maxMeanAge a status user's largest allowed mean age in slots; infinite for no limit
 * @param weight what the objective gains by each packet or message on time, or loses by each slot of mean age
 */
public record User(
        String name,
        boolean reliable,
        int packets,
        double maxOutage,
        List<Integer> rates,
        double minThroughput,
        Zones zones,
        List<Integer> sizes,
        @Nullable Traffic traffic,
        boolean status,
        double maxMeanAge,
        double weight) {
    public enum Kind {
        RELIABLE,
        THROUGHPUT,
        STATUS;

        /** As scenario files write it. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final double HEAVIEST = 1e6;

    public User {
        Checks.range("packets", packets, 0, reliable ? SizeLimits.PACKETS : 0);
        Checks.count("packets", sizes.size(), SizeLimits.MESSAGE_SIZES);
        sizes = sizes.stream().sorted().toList();
        Checks.range(
                "packets",
                sizes.get(0),
                traffic != null || sizes.size() > 1 || (reliable && weight > 0) ? 1 : 0,
                SizeLimits.PACKETS);
        if (sizes.get(sizes.size() - 1) != packets) {
            throw new InvalidInputException("packets", "must be the largest of the sizes " + sizes);
        }
        if (maxOutage > 1 && maxOutage <= 100) {
            throw new InvalidInputException(
                    "maxOutage",
                    "is a probability, not a percentage: for " + Numbers.exact(maxOutage) + "% write "
                            + Numbers.brief(maxOutage / 100));
        }
        Checks.range("maxOutage", maxOutage, 0, 1);
        Checks.distinctAndNotEmpty("rates", rates);
        Checks.count("rates", rates.size(), SizeLimits.RATES);
        rates.forEach(rate -> Checks.range("rates", rate, 0, SizeLimits.PACKETS));
        rates = rates.stream().sorted().toList();
        Checks.range("minThroughput", minThroughput, 0, 1e12);
        Checks.range("weight", weight, 0, HEAVIEST);
        if (!(maxMeanAge >= 1)) {
            throw new InvalidInputException(
                    "maxMeanAge",
                    "is " + Numbers.exact(maxMeanAge) + ", but an age is counted in slots and is never under 1");
        }
        require(!(reliable && status), "kind", "is either reliable or status");
        require(
                minThroughput == 0 || !(reliable || status),
                "minThroughput",
                "is for a throughput user; a reliable one has packets and maxOutage");
        require(
                reliable || !zones.isCut(),
                "zonesMeters",
                "is for a reliable user, whose outage limit then holds in each zone");
        require(reliable || traffic == null, "traffic", "is for a reliable user");
        require(status || maxMeanAge == Double.POSITIVE_INFINITY, "maxMeanAge", "is for a status user");
    }

    private static void require(boolean holds, String field, String cause) {
        if (!holds) {
            throw new InvalidInputException(field, cause);
        }
    }

    /** A throughput user of weight 1, or a reliable one with a single message and no weight. */
    public User(
            String name,
            boolean reliable,
            int packets,
            double maxOutage,
            List<Integer> rates,
            double minThroughput,
            Zones zones) {
        this(
                name,
                reliable,
                packets,
                maxOutage,
                rates,
                minThroughput,
                zones,
                List.of(packets),
                null,
                false,
                Double.POSITIVE_INFINITY,
                reliable ? 0 : 1);
    }

    /** Without zones, or a limit on its throughput. */
    public User(String name, boolean reliable, int packets, double maxOutage, List<Integer> rates) {
        this(name, reliable, packets, maxOutage, rates, 0, Zones.NONE);
    }

    public static User reliable(int packets, double maxOutage, List<Integer> rates) {
        return new User("", true, packets, maxOutage, rates);
    }

    public static User throughput(List<Integer> rates) {
        return new User("", false, 0, 1, rates);
    }

    /** A status user. One that has only a {@link #withWeight weight} takes an infinite limit. */
    public static User status(double maxMeanAge, List<Integer> rates) {
        return new User("", false, 0, 1, rates, 0, Zones.NONE, List.of(0), null, true, maxMeanAge, 0);
    }

    public Kind kind() {
        return reliable ? Kind.RELIABLE : status ? Kind.STATUS : Kind.THROUGHPUT;
    }

    /** Whether it is a throughput user, which has no state of its own. */
    public boolean wantsThroughput() {
        return !reliable && !status;
    }

    /** Whether its weight differs from the default, which is 1 for a throughput user and otherwise 0. */
    public boolean isWeighted() {
        return weight != (wantsThroughput() ? 1 : 0);
    }

    public int maxRate() {
        return rates.get(rates.size() - 1);
    }

    public User withMaxOutage(double limit) {
        return new User(
                name,
                reliable,
                packets,
                limit,
                rates,
                minThroughput,
                zones,
                sizes,
                traffic,
                status,
                maxMeanAge,
                weight);
    }

    public User withMinThroughput(double packetsPerEpisode) {
        return new User(
                name,
                reliable,
                packets,
                maxOutage,
                rates,
                packetsPerEpisode,
                zones,
                sizes,
                traffic,
                status,
                maxMeanAge,
                weight);
    }

    public User withZones(Zones other) {
        return new User(
                name,
                reliable,
                packets,
                maxOutage,
                rates,
                minThroughput,
                other,
                sizes,
                traffic,
                status,
                maxMeanAge,
                weight);
    }

    /** A copy whose messages have a size that is drawn evenly from these. A size may be listed twice. */
    public User withSizes(List<Integer> other) {
        int largest = other.stream().reduce(0, Math::max);
        return new User(
                name,
                reliable,
                largest,
                maxOutage,
                rates,
                minThroughput,
                zones,
                other,
                traffic,
                status,
                maxMeanAge,
                weight);
    }

    public User withTraffic(@Nullable Traffic other) {
        return new User(
                name,
                reliable,
                packets,
                maxOutage,
                rates,
                minThroughput,
                zones,
                sizes,
                other,
                status,
                maxMeanAge,
                weight);
    }

    public User withMaxMeanAge(double slots) {
        return new User(
                name, reliable, packets, maxOutage, rates, minThroughput, zones, sizes, traffic, status, slots, weight);
    }

    public User withWeight(double other) {
        return new User(
                name,
                reliable,
                packets,
                maxOutage,
                rates,
                minThroughput,
                zones,
                sizes,
                traffic,
                status,
                maxMeanAge,
                other);
    }
}
