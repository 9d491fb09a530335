package org.nomarl.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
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
    private static final List<String> WITH_PARTS =
            List.of("fading", "pathLoss", "reports", "mobility", "accessPoint", "distanceMeters", "powerSplits");

    private ScenarioEdits() {}

    /** The keys of these changes. Counts of users go first, so that others reach the added users, and specific keys last. */
    public static List<String> inOrder(Node changes) {
        return changes.fields().keySet().stream()
                .sorted(Comparator.comparing(
                                (String field) -> Names.find(field, COUNTS).isEmpty())
                        .thenComparing(ScenarioEdits::depth))
                .toList();
    }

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
            return withCount(
                    scenario, User.Kind.valueOf(first.replace("Users", "").toUpperCase(Locale.ROOT)), value);
        }
        List<Node> users = new ArrayList<>(scenario.get("users").items());
        if (first.equals("users") && path.size() > 2) {
            int user = Node.of(value.place(), path.get(1)).integer() - 1;
            if (user < 0 || user >= users.size()) {
                throw value.error(
                        "there is no user " + (user + 1) + "; the scenario's are numbered 1 to " + users.size());
            }
            users.set(user, setInUser(scenario, users.get(user), path.subList(2, path.size()), value));
        } else if (ProblemFormat.SCENARIO_KEYS.contains(first)) {
            // A user's own shadowingDb would override the scenario's, so it is removed.
            users.replaceAll(user -> first.equals("shadowingDb") ? user.without(first) : user);
            return setNested(withUsers(scenario, users), path, value);
        } else {
            Predicate<Node> reached = reachedBy(isOfTraffic(path) ? "traffic" : first, isOfTraffic(path), users);
            users.replaceAll(user -> reached.test(user) ? setInUser(scenario, user, path, value) : user);
        }
        return withUsers(scenario, users);
    }

    /** How specific a field is. A part of the traffic counts as {@code traffic.period}, however it is written. */
    static int depth(String field) {
        return field.split("\\.", -1).length
                + (Names.find(field, ProblemFormat.TRAFFIC_KEYS).isPresent() ? 1 : 0);
    }

    private static boolean isOfTraffic(List<String> path) {
        return Names.find(path.get(0), ProblemFormat.TRAFFIC_KEYS).isPresent()
                || (path.size() > 1 && Names.fold(path.get(0)).equals("traffic"));
    }

    /**
     * The users for whom a key of all users is set. A weight, or a part of the traffic, goes only to those who have one,
     * if any do. Throughput users keep their weights, since a factor on every weight would change no policy.
     */
    private static Predicate<Node> reachedBy(String key, boolean ofTraffic, List<Node> users) {
        boolean weight = key.equals("weight");
        Predicate<Node> takes = user -> ProblemFormat.takes(ProblemFormat.kind(user), key)
                && !(weight && ProblemFormat.kind(user) == User.Kind.THROUGHPUT);
        Predicate<Node> has = takes.and(
                user -> user.find(key).filter(given -> !given.isNone()).isPresent());
        return (weight || ofTraffic) && users.stream().anyMatch(has) ? has : takes;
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
    private static Node setInUser(Node scenario, Node user, List<String> path, Node value) {
        if (isOfTraffic(path)) {
            // Without traffic a user has one message an episode, and only the named part of that is changed.
            Node traffic = user.find("traffic")
                    .filter(Node::isObject)
                    .orElseGet(() -> Node.empty(value.place()).with("period", scenario.get("slots")));
            boolean named = Names.fold(path.get(0)).equals("traffic");
            return user.with("traffic", setNested(traffic, path.subList(named ? 1 : 0, path.size()), value));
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

    /** Repeats or drops the scenario's users of one kind, in their order. Reliable users come first, and throughput users last. */
    private static Node withCount(Node scenario, User.Kind kind, Node count) {
        Map<Boolean, List<Node>> byKind = scenario.get("users").items().stream()
                .collect(Collectors.partitioningBy(user -> ProblemFormat.kind(user) == kind));
        List<Node> patterns = requireNonNull(byKind.get(true));
        if (patterns.isEmpty()) {
            throw count.error("the scenario has no user of this kind to repeat");
        }
        List<Node> users = new ArrayList<>(requireNonNull(byKind.get(false)));
        users.addAll(
                kind == User.Kind.RELIABLE
                        ? 0
                        : kind == User.Kind.THROUGHPUT
                                ? users.size()
                                : (int) users.stream()
                                        .takeWhile(user -> ProblemFormat.kind(user) != User.Kind.THROUGHPUT)
                                        .count(),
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
