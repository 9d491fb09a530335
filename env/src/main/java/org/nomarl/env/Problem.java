package org.nomarl.env;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.internal.Checks;
import org.nomarl.env.internal.Limits;
import org.nomarl.env.internal.Numbers;

/**
 * The public rules of a scenario: all that a learner may know in advance.
 *
 * <p>Users are indexed from 0 in file order. Backlogs, costs, outages and multipliers have one entry per reliable
 * user, indexed by <em>limit</em>: the user's rank among the reliable ones.
 */
public final class Problem {
    private static final double SHARE_ROUNDING = 1e-6;

    private final int slots;
    private final List<User> users;
    private final List<List<Double>> powerSplits;
    private final int[] userOfLimit;
    private final int[] limitOfUser;
    private final ActionTable actions;
    private final List<Feature> features;

    /** Each power split has one share per superposed user, given to those users in file order. */
    public Problem(int slots, List<User> users, int superposedUsers, List<List<Double>> powerSplits) {
        Checks.range("slots", slots, 1, Limits.SLOTS);
        Checks.count("users", users.size(), Limits.USERS);
        Checks.range("superposedUsers", superposedUsers, 1, Math.min(users.size(), Limits.SUPERPOSED_USERS));
        Checks.distinctAndNotEmpty("powerSplits", powerSplits);
        powerSplits.forEach(split -> checkSplit(split, superposedUsers));
        this.slots = slots;
        this.users = List.copyOf(users);
        this.powerSplits = powerSplits.stream()
                .map(List::copyOf)
                .sorted(Problem::compareSplits)
                .toList();
        userOfLimit = IntStream.range(0, users.size())
                .filter(user -> users.get(user).reliable())
                .toArray();
        limitOfUser = new int[users.size()];
        Arrays.fill(limitOfUser, -1);
        for (int limit = 0; limit < userOfLimit.length; limit++) {
            limitOfUser[userOfLimit[limit]] = limit;
        }
        actions = new ActionTable(this.users, superposedUsers, this.powerSplits);
        features = List.of();
    }

    private Problem(Problem rules, List<Feature> features) {
        slots = rules.slots;
        users = rules.users;
        powerSplits = rules.powerSplits;
        userOfLimit = rules.userOfLimit;
        limitOfUser = rules.limitOfUser;
        actions = rules.actions;
        this.features = List.copyOf(features);
    }

    /** The same problem with these features shown beside each state, in place of any that it had. */
    public Problem withFeatures(List<Feature> shown) {
        if (!shown.isEmpty()) {
            Checks.count("features", shown.size(), Limits.FEATURES);
            Checks.distinctAndNotEmpty(
                    "features", shown.stream().map(Feature::name).toList());
            shown.forEach(feature ->
                    Checks.range(feature.name() + "'s user", feature.user(), Feature.ANY_USER, users.size() - 1));
        }
        return shown.equals(features) ? this : new Problem(this, shown);
    }

    /** What is shown beside each state. */
    public List<Feature> features() {
        return features;
    }

    /** Whether there are finitely many observations, as every feature is discrete. */
    public boolean isFinite() {
        return features.stream().allMatch(Feature::isDiscrete);
    }

    /** The states times the combinations of the features' levels; infinite where one is continuous. */
    public double observationCount() {
        return features.stream()
                .mapToDouble(feature -> feature.isDiscrete() ? feature.levels().size() : Double.POSITIVE_INFINITY)
                .reduce(stateCount(), (product, levels) -> product * levels);
    }

    private static void checkSplit(List<Double> split, int superposedUsers) {
        if (split.size() != superposedUsers) {
            throw new InvalidInputException(
                    "powerSplits",
                    "entry " + split + " has " + split.size() + " shares, but needs one for each of the "
                            + superposedUsers + " superposed users");
        }
        double sum = 0;
        for (double share : split) {
            if (!(share >= 0)) {
                throw new InvalidInputException("powerSplits", "entry " + split + " has a share below 0");
            }
            sum += share;
        }
        if (sum > 1 + SHARE_ROUNDING) {
            throw new InvalidInputException(
                    "powerSplits",
                    "entry " + split + " sums to " + Numbers.brief(sum)
                            + "; shares are fractions of the total power and sum to at most 1");
        }
    }

    private static int compareSplits(List<Double> first, List<Double> second) {
        return Arrays.compare(first.toArray(Double[]::new), second.toArray(Double[]::new));
    }

    public int slots() {
        return slots;
    }

    public List<User> users() {
        return users;
    }

    public List<List<Double>> powerSplits() {
        return powerSplits;
    }

    public ActionTable actions() {
        return actions;
    }

    /** The number of reliable users, each of which has one outage limit. */
    public int limitCount() {
        return userOfLimit.length;
    }

    public int userOfLimit(int limit) {
        return userOfLimit[limit];
    }

    /** The user's rank among the reliable users, or -1 for a throughput user. */
    public int limitOfUser(int user) {
        return limitOfUser[user];
    }

    public User reliableUser(int limit) {
        return users.get(userOfLimit[limit]);
    }

    public double[] maxOutages() {
        return Arrays.stream(userOfLimit)
                .mapToDouble(user -> users.get(user).maxOutage())
                .toArray();
    }

    public int[] payloads() {
        return Arrays.stream(userOfLimit).map(user -> users.get(user).packets()).toArray();
    }

    public State initialState() {
        return new State(slots, payloads());
    }

    /** The number of states with a slot still to play; a double, as it can pass the range of a long. */
    public double stateCount() {
        double count = slots;
        for (int payload : payloads()) {
            count *= payload + 1.0;
        }
        return count;
    }

    /** The backlog rule, which shows no features. Bit {@code u} of {@code acks} is set when user {@code u} acknowledged. */
    public State next(State state, int action, long acks) {
        int[] backlog = state.backlogs();
        deliver(action, acks, backlog);
        return State.owning(state.slotsLeft() - 1, backlog);
    }

    /** Applies the backlog rule in place. */
    public void deliver(int action, long acks, int[] backlog) {
        for (int position = 0; position < actions.superposedUsers(); position++) {
            int user = actions.user(action, position);
            int limit = limitOfUser[user];
            if (limit >= 0 && (acks >>> user & 1) != 0) {
                backlog[limit] = Math.max(0, backlog[limit] - actions.rate(action, position));
            }
        }
    }

    /** The packets that throughput users got in a slot. */
    public int reward(int action, long acks) {
        int packets = 0;
        for (int position = 0; position < actions.superposedUsers(); position++) {
            int user = actions.user(action, position);
            if (limitOfUser[user] < 0 && (acks >>> user & 1) != 0) {
                packets += actions.rate(action, position);
            }
        }
        return packets;
    }

    /** The same problem under other outage limits, one per reliable user. */
    public Problem withMaxOutages(double... maxOutages) {
        Checks.length("maxOutages", maxOutages.length, limitCount());
        List<User> changed = new ArrayList<>(users);
        for (int limit = 0; limit < limitCount(); limit++) {
            User user = reliableUser(limit);
            changed.set(
                    userOfLimit[limit], new User(user.name(), true, user.packets(), maxOutages[limit], user.rates()));
        }
        return new Problem(slots, changed, actions.superposedUsers(), powerSplits).withFeatures(features);
    }

    /** How the other problem's states or actions differ from this one's. Names, limits and features do not count. */
    public List<String> differences(Problem other) {
        List<String> found = new ArrayList<>();
        compare(found, "slots", slots, other.slots);
        compare(found, "number of users", users.size(), other.users.size());
        compare(found, "superposedUsers", actions.superposedUsers(), other.actions.superposedUsers());
        compare(found, "powerSplits", powerSplits, other.powerSplits);
        for (int user = 0; user < Math.min(users.size(), other.users.size()); user++) {
            User mine = users.get(user);
            User theirs = other.users.get(user);
            String label = "user " + (user + 1) + "'s ";
            compare(found, label + "kind", kind(mine), kind(theirs));
            compare(found, label + "packets", mine.packets(), theirs.packets());
            compare(found, label + "rates", mine.rates(), theirs.rates());
        }
        return found;
    }

    private static String kind(User user) {
        return user.reliable() ? "reliable" : "throughput";
    }

    private static void compare(List<String> found, String what, Object mine, Object theirs) {
        if (!mine.equals(theirs)) {
            found.add(what + " (" + mine + " against " + theirs + ")");
        }
    }
}
