package org.nomarl.env;

import java.util.List;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * One vehicle's demands.
 *
 *
 * @param name a label for reports; may be empty
 * @param reliable whether it has a payload and an outage limit, as opposed to wanting throughput
 * @param packets the payload to deliver within an episode; 0 for a throughput user
 * @param maxOutage the largest allowed probability of missing the payload; 1 for a throughput user
 * @param rates the packets per slot it can be sent, kept in ascending order
 * @param minThroughput the fewest mean packets per episode that a throughput user must get; 0 for no limit
 * @param zones the zones in which a reliable user's outage limit holds separately
 */
public record User(
        String name,
        boolean reliable,
        int packets,
        double maxOutage,
        List<Integer> rates,
        double minThroughput,
        Zones zones) {
    public User {
        Checks.range("packets", packets, 0, reliable ? SizeLimits.PACKETS : 0);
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
        if (reliable && minThroughput > 0) {
            throw new InvalidInputException(
                    "minThroughput", "is for a throughput user; a reliable one has packets and maxOutage");
        }
        if (!reliable && zones.isCut()) {
            throw new InvalidInputException(
                    "zonesMeters", "is for a reliable user, whose outage limit then holds in each zone");
        }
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

    public int maxRate() {
        return rates.get(rates.size() - 1);
    }

    public User withMaxOutage(double limit) {
        return new User(name, reliable, packets, limit, rates, minThroughput, zones);
    }

    public User withMinThroughput(double packetsPerEpisode) {
        return new User(name, reliable, packets, maxOutage, rates, packetsPerEpisode, zones);
    }

    public User withZones(Zones other) {
        return new User(name, reliable, packets, maxOutage, rates, minThroughput, other);
    }
}
