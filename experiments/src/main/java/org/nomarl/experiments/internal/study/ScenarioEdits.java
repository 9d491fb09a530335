package org.nomarl.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.User;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.documents.ProblemFormat;

/** Changes one field of a scenario document, named as a study names it. */
public final class ScenarioEdits {
    static final List<String> COUNTS = List.of("reliableUsers", "throughputUsers", "statusUsers", "vehicles");
    private static final List<String> WITH_PARTS = List.of(
            "traffic", "fading", "pathLoss", "reports", "mobility", "accessPoint", "distanceMeters", "powerSplits");

    private ScenarioEdits() {}

    /** Sets a scenario's key, a key of all users, a count of users, or a path such as {@code users.2.gainDb}. */
    public static Node set(Node scenario, String field, Node value) {
        List<String> path = List.of(field.split("\\.", -1));
        List<String> known = Stream.of(
                        COUNTS, ProblemFormat.SCENARIO_KEYS, ProblemFormat.USER_KEYS, ProblemFormat.TRAFFIC_KEYS)
                .flatMap(List::stream)
                .distinct()
                .toList();
        String first = Names.find(path.get(0), known)
                .orElseThrow(() -> value.error(Names.unknown("field", path.get(0), known)));
        if (first.equals("vehicles")) {
            return withVehicles(scenario, value);
        }
        if (COUNTS.contains(first)) {
            return withCount(scenario, User.Kind.values()[COUNTS.indexOf(first)], value);
        }
        List<Node> users = new ArrayList<>(scenario.get("users").items());
        if (first.equals("users") && path.size() > 2) {
            int user = Node.of(value.place(), path.get(1)).integer() - 1;
            if (user < 0 || user >= users.size()) {
                throw value.error(
                        "there is no user " + (user + 1) + "; the scenario's are numbered 1 to " + users.size());
            }
            users.set(user, setInUser(users.get(user), path.subList(2, path.size()), value));
        } else if (ProblemFormat.SCENARIO_KEYS.contains(first)) {
            // A user's own shadowingDb would override the scenario's, so it is removed.
            users.replaceAll(user -> first.equals("shadowingDb") ? user.without(first) : user);
            return setNested(withUsers(scenario, users), path, value);
        } else {
            // A part of the traffic is set only for the users who have traffic, if any do.
            boolean ofTraffic =
                    ProblemFormat.TRAFFIC_KEYS.contains(first) || (first.equals("traffic") && path.size() > 1);
            boolean anyTraffic =
                    users.stream().anyMatch(user -> user.find("traffic").isPresent());
            users.replaceAll(user -> !ProblemFormat.takes(ProblemFormat.kind(user), ofTraffic ? "traffic" : first)
                            || (ofTraffic && anyTraffic && user.find("traffic").isEmpty())
                    ? user
                    : setInUser(user, path, value));
        }
        return withUsers(scenario, users);
    }

    static Node place(Node scenario, double[] distances) {
        Node placed = scenario.without("mobility");
        for (int user = 0; user < distances.length; user++) {
            placed = set(
                    placed,
                    "users." + (user + 1) + ".distanceMeters",
                    Node.of("placements", Numbers.exact(distances[user])));
        }
        return placed;
    }

    private static Node withUsers(Node scenario, List<Node> users) {
        return scenario.with("users", scenario.get("users").withItems(users));
    }

    /** Sets a user's field. Setting the gain by one key removes the other keys that give a gain. */
    private static Node setInUser(Node user, List<String> path, Node value) {
        if (Names.find(path.get(0), ProblemFormat.TRAFFIC_KEYS).isPresent()) {
            return setNested(
                    user, Stream.concat(Stream.of("traffic"), path.stream()).toList(), value);
        }
        boolean isGain = path.size() == 1
                && Names.find(path.get(0), ProblemFormat.GAIN_KEYS).isPresent();
        return setNested(isGain ? user.without(ProblemFormat.GAIN_KEYS.toArray(String[]::new)) : user, path, value);
    }

    private static Node setNested(Node owner, List<String> path, Node value) {
        if (path.size() == 1) {
            return owner.with(path.get(0), value);
        }
        if (Names.find(path.get(0), WITH_PARTS).isEmpty()) {
            throw value.error("'" + Names.shorten(path.get(0))
                    + "' has no parts; one user's field is written like users.2.gainDb");
        }
        return owner.with(
                path.get(0),
                setNested(
                        owner.find(path.get(0)).filter(Node::isObject).orElse(Node.empty(value.place())),
                        path.subList(1, path.size()),
                        value));
    }

    /** Repeats or drops the scenario's users of one kind, in their order. Reliable users come first. */
    private static Node withCount(Node scenario, User.Kind kind, Node count) {
        Map<Boolean, List<Node>> byKind = scenario.get("users").items().stream()
                .collect(Collectors.partitioningBy(user -> ProblemFormat.kind(user) == kind));
        List<Node> patterns = requireNonNull(byKind.get(true));
        if (patterns.isEmpty()) {
            throw count.error("the scenario has no user of this kind to repeat");
        }
        List<Node> users = new ArrayList<>(requireNonNull(byKind.get(false)));
        users.addAll(
                kind == User.Kind.RELIABLE ? 0 : users.size(),
                IntStream.range(0, count.integer(0, SizeLimits.USERS))
                        .mapToObj(at -> patterns.get(at % patterns.size()))
                        .toList());
        return withUsers(scenario, users);
    }

    /** Resizes the scenario to {@code count} users, keeping the share of each kind. */
    private static Node withVehicles(Node scenario, Node count) {
        List<Node> users = scenario.get("users").items();
        int all = count.integer(1, SizeLimits.USERS);
        Node changed = scenario;
        long seen = 0;
        long placed = 0;
        for (User.Kind kind : List.of(User.Kind.RELIABLE, User.Kind.STATUS, User.Kind.THROUGHPUT)) {
            long own = users.stream()
                    .filter(user -> ProblemFormat.kind(user) == kind)
                    .count();
            seen += own;
            long wanted = Math.round((double) all * seen / users.size()) - placed;
            placed += wanted;
            changed = own == 0 ? changed : withCount(changed, kind, Node.of(count.place(), Long.toString(wanted)));
        }
        return changed;
    }
}
