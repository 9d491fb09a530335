package org.nomarl.env.internal.documents;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.nomarl.env.Band;
import org.nomarl.env.Checks;
import org.nomarl.env.Direction;
import org.nomarl.env.Problem;
import org.nomarl.env.Traffic;
import org.nomarl.env.User;
import org.nomarl.env.Zones;
import org.nomarl.env.internal.SizeLimits;

/** The part of a scenario document that a learner may know. The channel's keys are allowed here but not read. */
public final class ProblemFormat {
    public static final int VERSION = 1;

    public static final List<String> TRAFFIC_KEYS = List.of("period", "offset", "probability", "minGap", "deadline");

    /** The keys that only one kind of user has. */
    private static final Map<String, User.Kind> OWNERS = new TreeMap<>(Map.of(
            "packets", User.Kind.RELIABLE,
            "maxOutage", User.Kind.RELIABLE,
            "zonesMeters", User.Kind.RELIABLE,
            "traffic", User.Kind.RELIABLE,
            "minThroughput", User.Kind.THROUGHPUT,
            "maxMeanAge", User.Kind.STATUS));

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
            "traffic",
            "maxMeanAge",
            "weight",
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
        refuseStrayTraffic(scenario);
        scenario.allowing(SCENARIO_KEYS);
        int slots = scenario.get("slots").integer();
        scenario.build(() -> {
            Checks.range("slots", slots, 1, SizeLimits.SLOTS);
            return slots;
        });
        List<User> users = scenario.get("users").items().stream()
                .map(user -> user(user, slots))
                .toList();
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

    private static void refuseStrayTraffic(Node owner) {
        for (String key : TRAFFIC_KEYS) {
            owner.find(key).ifPresent(value -> {
                throw value.error(
                        key + " belongs inside a reliable user's traffic, as in traffic: {period: 5, deadline: 4}");
            });
        }
    }

    private static User user(Node node, int slots) {
        refuseStrayTraffic(node);
        node.allowing(USER_KEYS);
        String name = node.label("name").orElse("");
        List<Integer> rates =
                node.get("rates").items().stream().map(Node::integer).toList();
        User.Kind kind = kind(node);
        OWNERS.forEach(
                (key, owner) -> node.find(key).filter(value -> owner != kind).ifPresent(value -> {
                    throw value.error("only a " + owner + " user has " + key + "; remove it or change the kind");
                }));
        boolean reliable = kind == User.Kind.RELIABLE;
        List<Integer> sizes = reliable
                ? node.get("packets").oneOrMore().stream().map(Node::integer).toList()
                : List.of(0);
        double weight = number(node, "weight", kind == User.Kind.THROUGHPUT ? 1 : 0);
        String limit = reliable ? "maxOutage" : kind == User.Kind.STATUS ? "maxMeanAge" : "minThroughput";
        if (weight == 0 && node.find(limit).filter(given -> !given.isNone()).isEmpty()) {
            throw node.error("'" + limit + "' is missing: a " + kind
                    + " user needs that limit or a weight above 0, or nothing would be gained by serving it");
        }
        double maxOutage = number(node, "maxOutage", 1);
        double minThroughput = number(node, "minThroughput", 0);
        double maxMeanAge = number(node, "maxMeanAge", Double.POSITIVE_INFINITY);
        Traffic traffic = node.find("traffic")
                .filter(given -> !given.isNone())
                .map(given -> traffic(given, slots))
                .orElse(null);
        List<Double> edges = numbers(node, "zonesMeters");
        List<Double> shares = numbers(node, "zoneShares");
        return node.build(() -> {
            User user = new User(
                    name,
                    reliable,
                    sizes.stream().reduce(Math::max).orElse(0),
                    maxOutage,
                    rates,
                    minThroughput,
                    new Zones(edges, shares),
                    sizes,
                    traffic,
                    kind == User.Kind.STATUS,
                    maxMeanAge,
                    weight);
            // A problem of this user alone finds a queue that is too large, while its place is still known.
            new Problem(slots, List.of(user), 1, List.of(List.of(1.0)));
            return user;
        });
    }

    private static Traffic traffic(Node node, int slots) {
        node.allowing(TRAFFIC_KEYS);
        int period = node.find("period").map(Node::integer).orElse(1);
        int offset = node.find("offset").map(Node::integer).orElse(0);
        double probability = number(node, "probability", 1);
        int minGap = node.find("minGap").map(Node::integer).orElse(1);
        int deadline = node.find("deadline").map(Node::integer).orElse(period);
        return node.build(() -> {
            Traffic traffic = new Traffic(period, offset, probability, minGap, deadline);
            traffic.checkFits(slots);
            return traffic;
        });
    }

    /** An optional number, which a study can switch off with {@code none}. */
    private static double number(Node owner, String key, double fallback) {
        return owner.find(key)
                .filter(given -> !given.isNone())
                .map(Node::number)
                .orElse(fallback);
    }

    /** An optional list of numbers, which a study can switch off with {@code none}. */
    private static List<Double> numbers(Node owner, String key) {
        return owner.find(key)
                .filter(list -> !list.isNone())
                .map(list -> list.oneOrMore().stream().map(Node::number).toList())
                .orElse(List.of());
    }

    public static User.Kind kind(Node user) {
        return User.Kind.valueOf(user.get("kind")
                .choice(
                        "kind",
                        Arrays.stream(User.Kind.values()).map(String::valueOf).toList())
                .toUpperCase(Locale.ROOT));
    }

    /** Whether a user of this kind can have the key. */
    public static boolean takes(User.Kind kind, String key) {
        return OWNERS.getOrDefault(key, kind) == kind;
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
            users.add(write(user).putAll(extras.apply(users.size())));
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

    public static Json write(User user) {
        Json json = new Json();
        if (!user.name().isEmpty()) {
            json.put("name", user.name());
        }
        json.put("kind", user.kind().toString());
        if (user.reliable()) {
            json.put("packets", user.sizes().size() == 1 ? user.packets() : user.sizes())
                    .put("maxOutage", user.maxOutage());
        }
        Traffic traffic = user.traffic();
        if (traffic != null) {
            json.put(
                    "traffic",
                    new Json()
                            .put("period", traffic.period())
                            .put("offset", traffic.offset())
                            .put("probability", traffic.probability())
                            .put("minGap", traffic.minGap())
                            .put("deadline", traffic.deadline()));
        }
        if (user.maxMeanAge() != Double.POSITIVE_INFINITY) {
            json.put("maxMeanAge", user.maxMeanAge());
        }
        if (user.isWeighted()) {
            json.put("weight", user.weight());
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
        return json.put("rates", user.rates());
    }
}
