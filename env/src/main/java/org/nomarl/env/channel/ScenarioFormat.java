package org.nomarl.env.channel;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.nomarl.env.Checks;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.Zones;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.channel.internal.DataFiles;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.documents.ProblemFormat;
import org.nomarl.env.internal.tables.FeatureColumns;

/** Reads the channel's part of a scenario document. */
final class ScenarioFormat {
    private ScenarioFormat() {}

    static Scenario read(Node document, String defaultName, DataFiles files) {
        Problem problem = ProblemFormat.read(document);
        String name = document.label("name").orElse(defaultName);
        double slotSeconds = document.get("slotSeconds").number();
        document.build(() -> {
            Checks.positive("slotSeconds", slotSeconds);
            return slotSeconds;
        });
        double bandwidthHz = document.get("bandwidthHz").number();
        double powerDbm = document.get("powerDbm").number();
        List<Link> links = new ArrayList<>();
        for (Node user : document.get("users").items()) {
            links.add(link(document, user, slotSeconds, powerDbm, files));
        }
        checkNoise(problem, document, links);
        Reception reception = reception(document);
        Reports reports = reports(document).orElse(null);
        Mobility mobility = document.find("mobility")
                .map(given -> SitingFormat.mobility(given, files))
                .orElse(null);
        for (int user = 0; user < links.size(); user++) {
            Zones zones = problem.users().get(user).zones();
            Siting siting = links.get(user).siting();
            document.get("users").items().get(user).build(() -> ZoneShares.of(zones, siting, mobility));
        }
        Scenario scenario = document.build(() ->
                new Scenario(name, problem, slotSeconds, bandwidthHz, powerDbm, links, reception, reports, mobility));
        SitingFormat.moved(scenario).forEach(files::warn);
        SitingFormat.unusedPathLoss(document).forEach(files::warn);
        if (mobility != null) {
            SitingFormat.unusedPositions(mobility, links.size()).ifPresent(files::warn);
        }
        return scenario;
    }

    /** Gives all uplink users the access point's noise. Those with measured SNRs need not state any. */
    private static void checkNoise(Problem problem, Node document, List<Link> links) {
        List<Node> users = document.get("users").items();
        int[] given = IntStream.range(0, users.size())
                .filter(user ->
                        problem.isUplink() && users.get(user).find("noiseDbm").isPresent())
                .toArray();
        for (int user : given) {
            users.get(user).build(() -> Scenario.withNoiseOf(links, given[0], user));
        }
        for (int user = 0; given.length > 0 && user < users.size(); user++) {
            links.set(user, links.get(user).atNoise(links.get(given[0]).noiseDbm()));
        }
    }

    private static Link link(Node document, Node user, double slotSeconds, double powerDbm, DataFiles files) {
        Fading fading = user.find("fading")
                .map(law -> FadingFormat.read(law, slotSeconds, files))
                .orElse(Fading.rayleigh());
        OptionalDouble measuredSnr = FadingFormat.measuredSnr(user, files);
        double packetBits = user.get("packetBits").number();
        if (measuredSnr.isEmpty()) {
            SitingFormat.Placed placed = SitingFormat.read(document, user, files::warn);
            double noiseDbm = user.get("noiseDbm").number();
            return user.build(() -> new Link(placed.gain(), noiseDbm, packetBits, fading, placed.siting()));
        }
        ProblemFormat.GAIN_KEYS.forEach(key -> user.find(key)
                .ifPresent(unused -> files.warn(unused.place() + ": not used, because the measured level is kept")));
        double noiseDbm = user.find("noiseDbm").map(Node::number).orElse(powerDbm - 100);
        return user.build(() -> new Link(
                measuredSnr.getAsDouble() * Decibels.toLinear(noiseDbm - powerDbm),
                noiseDbm,
                packetBits,
                fading,
                Siting.FIXED.withShadowing(SitingFormat.shadowingDb(document, user))));
    }

    private static Reception reception(Node document) {
        double residual =
                document.find("residualInterference").map(Node::number).orElse(0.0);
        boolean shortPackets = document.find("decoding")
                .filter(given -> given.choice("decoding", List.of("capacity", "short-packet"))
                        .equals("short-packet"))
                .isPresent();
        boolean splitsBand = document.find("access")
                .filter(given -> given.choice("access", List.of("noma", "fdma")).equals("fdma"))
                .isPresent();
        return document.build(() -> new Reception(residual, shortPackets, splitsBand));
    }

    /** The document's reports; a study can switch them off with {@code none}. */
    static Optional<Reports> reports(Node document) {
        return document.find("reports").filter(given -> !given.isNone()).map(given -> {
            int delay = given.allowing("delay", "snrThresholdsDb")
                    .find("delay")
                    .map(Node::integer)
                    .orElse(0);
            List<Double> thresholds = given.find("snrThresholdsDb")
                    .map(list -> list.oneOrMore().stream().map(Node::number).toList())
                    .orElse(List.of());
            return given.build(() -> new Reports(delay, thresholds));
        });
    }

    /** The problem, with the features that the document alone determines. No data file is read. */
    static Problem readProblem(Node document) {
        Problem rules = ProblemFormat.read(document);
        List<Node> users = document.get("users").items();
        List<Feature> features = new ArrayList<>();
        List<Feature> zones = new ArrayList<>();
        List<User> placed = new ArrayList<>(rules.users());
        for (int user = 0; user < users.size(); user++) {
            Node given = users.get(user);
            User demands = placed.get(user);
            boolean listed = given.find("distanceMeters").filter(Node::isList).isPresent();
            boolean sharesKnown =
                    !demands.zones().isCut() || !demands.zones().shares().isEmpty();
            if (!sharesKnown && document.find("mobility").isPresent()) {
                throw given.get("zonesMeters")
                        .error(
                                "work from a log reads no traffic file, so add zoneShares: how often the user is in each zone");
            }
            Siting siting = listed || !sharesKnown
                    ? SitingFormat.read(document, given, warning -> {}).siting()
                    : Siting.FIXED;
            if (!sharesKnown) {
                placed.set(user, given.build(() -> demands.withZones(ZoneShares.of(demands.zones(), siting, null))));
            }
            if (listed) {
                Link link =
                        new Link(1, given.find("noiseDbm").map(Node::number).orElse(0.0), 1, Fading.rayleigh(), siting);
                features.add(ShownFeatures.meanSnr(
                                user,
                                link,
                                document.find("powerDbm").map(Node::number).orElse(0.0),
                                null)
                        .ofUser(user));
            } else if (given.find("distanceMeters").filter(Node::isObject).isPresent()
                    || document.find("mobility").isPresent()
                    || SitingFormat.shadowingDb(document, given) > 0) {
                features.add(FeatureColumns.unbounded(ChannelFeatures.MEAN_SNR, user));
            }
            if (demands.zones().isCut() && !(listed && siting.isFinite())) {
                zones.add(ShownFeatures.zone(user, demands.zones()));
            }
        }
        features.addAll(zones);
        reports(document)
                .ifPresent(reports -> IntStream.range(0, users.size())
                        .forEach(user -> features.add(ShownFeatures.report(
                                user,
                                reports,
                                users.get(user)
                                        .find("fading")
                                        .filter(Node::isObject)
                                        .flatMap(law -> law.find("gainsDb"))
                                        .map(gains -> gains.items().stream()
                                                .map(Node::number)
                                                .toList())
                                        .orElse(List.of())))));
        return rules.withUsers((user, unused) -> placed.get(user)).withFeatures(features);
    }
}
