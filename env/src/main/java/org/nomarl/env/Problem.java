package org.nomarl.env;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * The public rules of a scenario: all that a learner may know in advance.
 *
 * <p>Users are indexed from 0 in file order. Backlogs have one entry for each {@link #reliable reliable} user, and
 * costs and multipliers one for each of the {@link #limits}.
 */
public final class Problem {
    private static final double SHARE_ROUNDING = 1e-6;

    private final int slots;
    private final List<User> users;
    private final List<List<Double>> powerSplits;
    private final List<Payload> reliable;
    private final int[] payloadOfUser;
    private final List<Limit> limits;
    private final @Nullable JointAction[] made;
    private final ActionTable actions;
    private final List<Feature> features;

    /** Each power split has one share per superposed user, given to those users in file order. */
    public Problem(int slots, List<User> users, int superposedUsers, List<List<Double>> powerSplits) {
        Checks.range("slots", slots, 1, SizeLimits.SLOTS);
        Checks.count("users", users.size(), SizeLimits.USERS);
        Checks.range("superposedUsers", superposedUsers, 1, Math.min(users.size(), SizeLimits.SUPERPOSED_USERS));
        Checks.distinctAndNotEmpty("powerSplits", powerSplits);
        powerSplits.forEach(split -> checkSplit(split, superposedUsers));
        this.slots = slots;
        this.users = List.copyOf(users);
        this.powerSplits = powerSplits.stream()
                .map(List::copyOf)
                .sorted(Problem::compareSplits)
                .toList();
        List<Payload> payloads = new ArrayList<>();
        payloadOfUser = new int[users.size()];
        for (int user = 0; user < users.size(); user++) {
            User demands = users.get(user);
            payloadOfUser[user] = demands.reliable() ? payloads.size() : -1;
            if (demands.reliable()) {
                payloads.add(new Payload(payloads.size(), user, demands.packets(), demands.maxRate()));
            }
        }
        reliable = List.copyOf(payloads);
        limits = listLimits();
        actions = new ActionTable(this.users, superposedUsers, this.powerSplits);
        made = new JointAction[actions.size()];
        features = List.of();
    }

    Problem(Problem rules, List<Feature> features, List<Limit> limits) {
        slots = rules.slots;
        users = rules.users;
        powerSplits = rules.powerSplits;
        reliable = rules.reliable;
        payloadOfUser = rules.payloadOfUser;
        actions = rules.actions;
        made = rules.made;
        this.features = List.copyOf(features);
        this.limits = List.copyOf(limits);
    }

    private List<Limit> listLimits() {
        List<Limit> all = new ArrayList<>();
        reliable.forEach(payload ->
                all.add(new OutageLimit(payload, users.get(payload.user()).maxOutage())));
        return List.copyOf(all);
    }

    /** The same problem with these features shown beside each state, in place of any that it had. */
    public Problem withFeatures(List<Feature> shown) {
        if (!shown.isEmpty()) {
            Checks.count("features", shown.size(), SizeLimits.FEATURES);
            Checks.distinctAndNotEmpty(
                    "features", shown.stream().map(Feature::name).toList());
            shown.forEach(feature ->
                    Checks.range(feature.name() + "'s user", feature.user(), Feature.ANY_USER, users.size() - 1));
        }
        return shown.equals(features) ? this : new Problem(this, shown, limits);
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

    /** Every transmission. On one band, an action is one of them and has its number. */
    public ActionTable actions() {
        return actions;
    }

    public int actionCount() {
        return made.length;
    }

    public JointAction action(int number) {
        // Threads may each make one, which does no harm.
        JointAction action = made[number];
        if (action == null) {
            action = new JointAction(this, number, number);
            made[number] = action;
        }
        return action;
    }

    /** A bound on every {@link Signal#id}. */
    public int signalCount() {
        return actions.size() * actions.superposedUsers();
    }

    /** The reliable users' payloads, in file order. */
    public List<Payload> reliable() {
        return reliable;
    }

    /** The outage limits come first, in file order. */
    public List<Limit> limits() {
        return limits;
    }

    public double[] limitBounds() {
        return limits.stream().mapToDouble(Limit::bound).toArray();
    }

    /** The number of reliable users, each of which has one outage limit. {@link #limits} lists limits of every kind. */
    public int limitCount() {
        return reliable.size();
    }

    public int userOfLimit(int limit) {
        return reliable.get(limit).user();
    }

    /** The user's rank among the reliable users, or -1 for a throughput user. */
    public int limitOfUser(int user) {
        return payloadOfUser[user];
    }

    public User reliableUser(int limit) {
        return users.get(userOfLimit(limit));
    }

    public double[] maxOutages() {
        return Arrays.copyOf(limitBounds(), reliable.size());
    }

    public int[] payloads() {
        return reliable.stream().mapToInt(Payload::packets).toArray();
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
        action(action).deliver(acks, backlog);
    }

    /** The packets that throughput users got in a slot. */
    public int reward(int action, long acks) {
        return action(action).reward(acks);
    }

    /** Each limit's cost in a slot that led to this state. */
    public double[] costs(JointAction action, long acks, State next) {
        double[] costs = next.slotsLeft() == 0 ? deadlineCosts(next) : new double[limits.size()];
        for (int at = 0; at < costs.length; at++) {
            costs[at] += action.cost(limits.get(at), acks);
        }
        return costs;
    }

    /** Each limit's cost of ending in this state. */
    public double[] deadlineCosts(State end) {
        double[] costs = new double[limits.size()];
        for (int at = 0; at < costs.length; at++) {
            costs[at] = limits.get(at).atDeadline(end);
        }
        return costs;
    }

    /** The same problem under other outage limits, one per reliable user. */
    public Problem withMaxOutages(double... maxOutages) {
        Checks.length("maxOutages", maxOutages.length, limitCount());
        List<User> changed = new ArrayList<>(users);
        for (int limit = 0; limit < limitCount(); limit++) {
            User user = reliableUser(limit);
            changed.set(
                    userOfLimit(limit), new User(user.name(), true, user.packets(), maxOutages[limit], user.rates()));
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
