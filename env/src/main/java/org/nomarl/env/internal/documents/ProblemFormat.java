package org.nomarl.env.internal.documents;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.nomarl.env.Band;
import org.nomarl.env.Direction;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.Zones;

/** The part of a scenario document that a learner may know. The channel's keys are allowed here but not read. */
public final class ProblemFormat {
    public static final int VERSION = 1;
    public static final List<String> SCENARIO_KEYS = List.of(
            "version",
            "name",
            "slots",
            "slotSeconds",
            "bandwidthHz",
            "powerDbm",
            "link",
            "access",
            "subchannels",
            "maxEnergyJoules",
            "superposedUsers",
            "powerSplits",
            "pathLoss",
            "shadowingDb",
            "mobility",
            "reports",
            "residualInterference",
            "decoding",
            "users");
    public static final List<String> USER_KEYS = List.of(
            "name",
            "kind",
            "packets",
            "maxOutage",
            "zonesMeters",
            "zoneShares",
            "minThroughput",
            "rates",
            "packetBits",
            "gain",
            "gainDb",
            "distanceMeters",
            "pathLoss",
            "shadowingDb",
            "noiseDbm",
            "fading");

    /** The keys that can give a user's large-scale gain; a user has at most one. */
    public static final List<String> GAIN_KEYS = List.of("gain", "gainDb", "distanceMeters");

    private ProblemFormat() {}

    public static Problem read(Node scenario) {
        scenario.find("version").ifPresent(version -> version.checkVersion(VERSION));
        scenario.allowing(SCENARIO_KEYS);
        int slots = scenario.get("slots").integer();
        List<User> users =
                scenario.get("users").items().stream().map(ProblemFormat::user).toList();
        int superposed = scenario.find("superposedUsers").map(Node::integer).orElse(users.size());
        Band band = band(scenario);
        List<List<Double>> splits = PowerSplits.read(scenario.get("powerSplits"), superposed, band.direction());
        return scenario.build(() -> new Problem(slots, users, superposed, splits, band));
    }

    private static Band band(Node scenario) {
        boolean uplink = scenario.find("link")
                .filter(link ->
                        link.choice("link", List.of("downlink", "uplink")).equals("uplink"))
                .isPresent();
        int subchannels = scenario.find("subchannels").map(Node::integer).orElse(1);
        double maxEnergyJoules = scenario.find("maxEnergyJoules")
                .filter(limit -> !limit.isNone())
                .map(Node::number)
                .orElse(Double.POSITIVE_INFINITY);
        List<Node> users = scenario.get("users").items();
        List<Double> bits = users.stream()
                .flatMap(user -> user.find("packetBits").stream())
                .map(Node::number)
                .toList();
        double powerDbm = scenario.find("powerDbm").map(Node::number).orElse(Double.NaN);
        double slotSeconds = scenario.find("slotSeconds").map(Node::number).orElse(Double.NaN);
        return scenario.build(() -> new Band(
                        uplink ? Direction.UPLINK : Direction.DOWNLINK,
                        subchannels,
                        Double.NaN,
                        maxEnergyJoules,
                        bits.size() == users.size() ? bits : List.of())
                .withPower(powerDbm, slotSeconds));
    }

    private static User user(Node node) {
        node.allowing(USER_KEYS);
        String name = node.label("name").orElse("");
        List<Integer> rates =
                node.get("rates").items().stream().map(Node::integer).toList();
        boolean reliable = isReliable(node);
        for (String key : reliable ? List.of("minThroughput") : List.of("packets", "maxOutage", "zonesMeters")) {
            node.find(key).ifPresent(value -> {
                throw value.error("only a " + (reliable ? "throughput" : "reliable") + " user has " + key
                        + "; remove it or change the kind");
            });
        }
        int packets = reliable ? node.get("packets").integer() : 0;
        double maxOutage = reliable ? node.get("maxOutage").number() : 1;
        double minThroughput = node.find("minThroughput").map(Node::number).orElse(0.0);
        List<Double> edges = numbers(node, "zonesMeters");
        List<Double> shares = numbers(node, "zoneShares");
        return node.build(
                () -> new User(name, reliable, packets, maxOutage, rates, minThroughput, new Zones(edges, shares)));
    }

    /** An optional list of numbers, which a study can switch off with {@code none}. */
    private static List<Double> numbers(Node owner, String key) {
        return owner.find(key)
                .filter(list -> !list.isNone())
                .map(list -> list.oneOrMore().stream().map(Node::number).toList())
                .orElse(List.of());
    }

    public static boolean isReliable(Node user) {
        return user.get("kind")
                .choice("kind", List.of("reliable", "throughput"))
                .equals("reliable");
    }

    public static String kind(User user) {
        return user.reliable() ? "reliable" : "throughput";
    }

    public static Json write(Problem problem) {
        Json json = write(problem, user -> new Json());
        // Only the product of power and time is known here, and it is all that a limit on energy needs.
        return problem.band().limitsEnergy()
                ? json.put("powerDbm", 30).put("slotSeconds", problem.band().slotJoules())
                : json;
    }

    /** The document, with further keys for each user. */
    public static Json write(Problem problem, IntFunction<Json> extras) {
        List<Json> users = new ArrayList<>();
        for (User user : problem.users()) {
            Json json = new Json();
            if (!user.name().isEmpty()) {
                json.put("name", user.name());
            }
            json.put("kind", kind(user));
            if (user.reliable()) {
                json.put("packets", user.packets()).put("maxOutage", user.maxOutage());
            }
            if (user.minThroughput() > 0) {
                json.put("minThroughput", user.minThroughput());
            }
            if (user.zones().isCut()) {
                json.put("zonesMeters", user.zones().edgesMeters());
            }
            if (!user.zones().shares().isEmpty()) {
                json.put("zoneShares", user.zones().shares());
            }
            users.add(json.put("rates", user.rates()).putAll(extras.apply(users.size())));
        }
        Json json = new Json().put("version", VERSION).put("slots", problem.slots());
        // Defaults are left out, so that a stored run or study still finds its scenario unchanged.
        if (problem.isUplink()) {
            json.put("link", "uplink");
        }
        if (problem.subchannels() > 1) {
            json.put("subchannels", problem.subchannels());
        }
        if (problem.band().limitsEnergy()) {
            json.put("maxEnergyJoules", problem.band().maxEnergyJoules());
        }
        return json.put("superposedUsers", problem.actions().superposedUsers())
                .put("powerSplits", problem.powerSplits())
                .put("users", users);
    }
}
