package org.nomarl.env.channel;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.ProblemFormat;

/**
 * A problem together with its radio channel: one link per user.
 *
 * @param problem its features are replaced by those that the placements and reports show
 * @param reports null for a transmitter that is told nothing of the fading
 * @param mobility null unless users are placed by traffic; then all of them are
 */
public record Scenario(
        String name,
        Problem problem,
        double slotSeconds,
        double bandwidthHz,
        double powerDbm,
        List<Link> links,
        Reception reception,
        @Nullable Reports reports,
        @Nullable Mobility mobility) {
    public Scenario {
        Checks.positive("slotSeconds", slotSeconds);
        Checks.positive("bandwidthHz", bandwidthHz);
        Checks.range("powerDbm", powerDbm, -300, 300);
        if (links.size() != problem.users().size()) {
            throw new InvalidInputException("links", "needs one entry per user");
        }
        Mobility traffic = mobility == null ? null : mobility.withAtLeast(links.size());
        mobility = traffic;
        links = links.stream().map(link -> atMeanDistance(link, traffic)).toList();
        for (int user = 1; problem.isUplink() && user < links.size(); user++) {
            withNoiseOf(links, 0, user);
        }
        List<Link> placed = links;
        problem = problem.withBand(problem.band()
                        .withPower(powerDbm, slotSeconds)
                        .withPacketBits(links.stream().map(Link::packetBits).toList()))
                .withUsers((user, demands) -> demands.withZones(
                        ZoneShares.of(demands.zones(), placed.get(user).siting(), traffic)));
        problem = problem.withFeatures(ShownFeatures.of(problem.users(), powerDbm, links, reports, traffic));
    }

    /** The user's link, after checking that its noise equals that of user {@code first}, as an uplink needs. */
    static Link withNoiseOf(List<Link> links, int first, int user) {
        if (links.get(user).noiseDbm() != links.get(first).noiseDbm()) {
            throw new InvalidInputException(
                    "noiseDbm",
                    "is " + Numbers.exact(links.get(user).noiseDbm()) + " for user " + (user + 1) + " and "
                            + Numbers.exact(links.get(first).noiseDbm()) + " for user " + (first + 1)
                            + "; on an uplink it is the access point's, so it must be the same for all");
        }
        return links.get(user);
    }

    /** With ideal receivers, and without reports. */
    public Scenario(
            String name, Problem problem, double slotSeconds, double bandwidthHz, double powerDbm, List<Link> links) {
        this(name, problem, slotSeconds, bandwidthHz, powerDbm, links, Reception.IDEAL, null, null);
    }

    private static Link atMeanDistance(Link link, @Nullable Mobility traffic) {
        Siting siting = link.siting();
        if ((siting.kind() == Siting.Kind.TRAFFIC) != (traffic != null)) {
            throw new InvalidInputException("mobility", "places either every user or none");
        }
        if (siting.kind() == Siting.Kind.FIXED) {
            return link;
        }
        double meters = traffic != null
                ? traffic.meanMeters()
                : siting.meters().stream()
                        .mapToDouble(distance -> distance)
                        .average()
                        .orElseThrow();
        return new Link(siting.gainAt(meters), link.noiseDbm(), link.packetBits(), link.fading(), siting);
    }

    /** The user's linear mean SNR at full power; if placements vary, at the mean distance without shadowing. */
    public double meanSnr(int user) {
        Link link = links.get(user);
        return link.gain() * Math.pow(10, (powerDbm - link.noiseDbm()) / 10);
    }

    public boolean hasMemory() {
        return links.stream().anyMatch(link -> link.fading().hasMemory());
    }

    /** Whether some user's mean SNR is drawn anew for each episode. */
    public boolean hasPlacements() {
        return links.stream().anyMatch(link -> link.siting().varies());
    }

    public Scenario withMaxOutages(double... maxOutages) {
        return withProblem(problem.withMaxOutages(maxOutages));
    }

    /** The same channel under other rules, which must have as many users. */
    public Scenario withProblem(Problem other) {
        return new Scenario(name, other, slotSeconds, bandwidthHz, powerDbm, links, reception, reports, mobility);
    }

    /** The same scenario with its users fixed at these linear gains, one per user. */
    public Scenario withGains(double... gains) {
        if (gains.length != links.size()) {
            throw new InvalidInputException("gains", "needs one entry per user");
        }
        List<Link> changed = new ArrayList<>();
        for (Link link : links) {
            changed.add(new Link(gains[changed.size()], link.noiseDbm(), link.packetBits(), link.fading()));
        }
        return withLinks(changed, null);
    }

    public Scenario withFading(Fading fading) {
        return withLinks(links.stream().map(link -> link.withFading(fading)).toList(), mobility);
    }

    /** The same scenario with one user placed in another way. */
    public Scenario withSiting(int user, Siting siting) {
        List<Link> changed = new ArrayList<>(links);
        changed.set(user, links.get(user).withSiting(siting));
        return withLinks(changed, mobility);
    }

    /** The same scenario with every user placed by this traffic, under its own shadowing. */
    public Scenario withMobility(Mobility traffic, PathLoss pathLoss) {
        return withLinks(
                links.stream()
                        .map(link -> link.withSiting(Siting.inTraffic(pathLoss)
                                .withShadowing(link.siting().shadowingDb())))
                        .toList(),
                traffic);
    }

    private Scenario withLinks(List<Link> changed, @Nullable Mobility traffic) {
        return new Scenario(name, problem, slotSeconds, bandwidthHz, powerDbm, changed, reception, reports, traffic);
    }

    public Scenario withReception(Reception other) {
        return new Scenario(name, problem, slotSeconds, bandwidthHz, powerDbm, links, other, reports, mobility);
    }

    public Scenario withReports(@Nullable Reports other) {
        return new Scenario(name, problem, slotSeconds, bandwidthHz, powerDbm, links, reception, other, mobility);
    }

    /** The scenario as saved policies record it. Measured values and traffic appear as a count and a digest. */
    public String toJson() {
        Json json = new Json()
                .put("name", name)
                .put("slotSeconds", slotSeconds)
                .put("bandwidthHz", bandwidthHz)
                .put("powerDbm", powerDbm);
        if (!reception.equals(Reception.IDEAL)) {
            json.put("residualInterference", reception.residualInterference())
                    .put("decoding", reception.shortPackets() ? "short-packet" : "capacity");
        }
        if (reception.splitsBand()) {
            json.put("access", "fdma");
        }
        if (reports != null) {
            Json told = new Json().put("delay", reports.delay());
            json.put("reports", reports.isQuantised() ? told.put("snrThresholdsDb", reports.snrThresholdsDb()) : told);
        }
        if (mobility != null) {
            json.put("mobility", mobility.describe());
        }
        return json.putAll(ProblemFormat.write(problem, user -> {
                    Link link = links.get(user);
                    return SitingFormat.write(link)
                            .put("noiseDbm", link.noiseDbm())
                            .put("packetBits", link.packetBits())
                            .put("fading", new TreeMap<>(link.fading().describe()));
                }))
                .toString();
    }
}
