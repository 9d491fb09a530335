package org.nomarl.env.internal.documents;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.nomarl.env.Problem;
import org.nomarl.env.User;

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
            "rates",
            "packetBits",
            "gain",
            "gainDb",
            "distanceMeters",
            "pathLoss",
            "shadowingDb",
            "noiseDbm",
            "fading");

    /** A user has one of these. */
    public static final List<String> GAIN_KEYS = List.of("gain", "gainDb", "distanceMeters");

    private ProblemFormat() {}

    public static Problem read(Node scenario) {
        scenario.find("version").ifPresent(version -> version.checkVersion(VERSION));
        scenario.allowing(SCENARIO_KEYS);
        int slots = scenario.get("slots").integer();
        List<User> users =
                scenario.get("users").items().stream().map(ProblemFormat::user).toList();
        int superposed = scenario.find("superposedUsers").map(Node::integer).orElse(users.size());
        List<List<Double>> splits = PowerSplits.read(scenario.get("powerSplits"), superposed);
        return scenario.build(() -> new Problem(slots, users, superposed, splits));
    }

    private static User user(Node node) {
        node.allowing(USER_KEYS);
        String name = node.label("name").orElse("");
        List<Integer> rates =
                node.get("rates").items().stream().map(Node::integer).toList();
        if (isReliable(node)) {
            int packets = node.get("packets").integer();
            double maxOutage = node.get("maxOutage").number();
            return node.build(() -> new User(name, true, packets, maxOutage, rates));
        }
        for (String key : List.of("packets", "maxOutage")) {
            node.find(key).ifPresent(value -> {
                throw value.error("only a reliable user has " + key + "; remove it or change the kind");
            });
        }
        return node.build(() -> new User(name, false, 0, 1, rates));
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
        return write(problem, user -> new Json());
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
            users.add(json.put("rates", user.rates()).putAll(extras.apply(users.size())));
        }
        return new Json()
                .put("version", VERSION)
                .put("slots", problem.slots())
                .put("superposedUsers", problem.actions().superposedUsers())
                .put("powerSplits", problem.powerSplits())
                .put("users", users);
    }
}
