package org.nomarl.env;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.Objective;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.UserProcess;

/**
 * The constrained Markov decision process (CMDP) without its channel: all that a learner may know in advance.
 *
 * <p>Users are indexed from 0 in file order. Backlogs have one entry for each {@link #reliable reliable} user, and
 * costs and multipliers one for each of the {@link #limits}.
 */
public final class Problem {
    private final int slots;
    private final List<User> users;
    private final Band band;
    private final List<List<Double>> powerSplits;
    private final List<Payload> reliable;
    private final List<UserProcess> processes;
    private final int[] payloadOfUser;
    private final List<Limit> limits;
    private final @Nullable JointAction[] made;
    private final ActionTable actions;
    private final List<Feature> features;

    /** A problem on one downlink channel. A split's shares go to the superposed users in file order. */
    public Problem(int slots, List<User> users, int superposedUsers, List<List<Double>> powerSplits) {
        this(slots, users, superposedUsers, powerSplits, Band.SINGLE);
    }

    public Problem(int slots, List<User> users, int superposedUsers, List<List<Double>> powerSplits, Band band) {
        Checks.range("slots", slots, 1, SizeLimits.SLOTS);
        Checks.count("users", users.size(), SizeLimits.USERS);
        Checks.range("superposedUsers", superposedUsers, 1, Math.min(users.size(), SizeLimits.SUPERPOSED_USERS));
        this.slots = slots;
        this.users = List.copyOf(users);
        this.band = band;
        this.powerSplits = Splits.checked(powerSplits, superposedUsers, band.direction());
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
        processes = List.copyOf(payloads);
        actions = new ActionTable(this.users, superposedUsers, this.powerSplits);
        made = new JointAction[actions.size()];
        features = List.of();
        limits = Limits.of(this);
    }

    /** A copy that shares the states and transmissions of {@code rules}. */
    private Problem(Problem rules, List<User> users, Band band, List<Feature> features) {
        slots = rules.slots;
        powerSplits = rules.powerSplits;
        reliable = rules.reliable;
        processes = rules.processes;
        payloadOfUser = rules.payloadOfUser;
        actions = rules.actions;
        made = rules.made;
        this.users = List.copyOf(users);
        this.band = band;
        this.features = List.copyOf(features);
        limits = Limits.of(this);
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
        return shown.equals(features) ? this : new Problem(this, users, band, shown);
    }

    /** The same users and splits on another band. */
    public Problem withBand(Band other) {
        Splits.checked(powerSplits, actions.superposedUsers(), other.direction());
        return other.equals(band) ? this : new Problem(this, users, other, features);
    }

    /** A copy with each user changed, as in {@code (user, demands) -> demands.withMinThroughput(5)}. */
    public Problem withUsers(BiFunction<Integer, User, User> change) {
        List<User> changed = IntStream.range(0, users.size())
                .mapToObj(user -> change.apply(user, users.get(user)))
                .toList();
        return changed.equals(users)
                ? this
                : new Problem(slots, changed, actions.superposedUsers(), powerSplits, band).withFeatures(features);
    }

    /** The same problem under other outage limits, one per reliable user. */
    public Problem withMaxOutages(double... maxOutages) {
        Checks.length("maxOutages", maxOutages.length, limitCount(), "reliable user");
        return withUsers((user, demands) ->
                demands.reliable() ? demands.withMaxOutage(maxOutages[payloadOfUser[user]]) : demands);
    }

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

    public int slots() {
        return slots;
    }

    public List<User> users() {
        return users;
    }

    public Band band() {
        return band;
    }

    public int subchannels() {
        return band.subchannels();
    }

    public boolean isUplink() {
        return band.direction() == Direction.UPLINK;
    }

    public List<List<Double>> powerSplits() {
        return powerSplits;
    }

    /** Every transmission. With one subchannel, an action is one of them. */
    public ActionTable actions() {
        return actions;
    }

    /** The number of transmissions. With several subchannels, this number also denotes an idle subchannel. */
    public int actionCount() {
        return made.length;
    }

    /** The action of this transmission alone. */
    public JointAction action(int number) {
        // The race is harmless: threads may each create an equal action.
        JointAction action = made[number];
        if (action == null) {
            action = new JointAction(processes, List.of(new Transmission(this, number)));
            made[number] = action;
        }
        return action;
    }

    public Transmission transmission(int number) {
        return action(number).transmissions().get(0);
    }

    public Transmission transmissionOf(Signal signal) {
        return transmission(signal.id() / actions.superposedUsers());
    }

    /** The action of these transmissions. Refuses more than there are subchannels, and a user who is served twice. */
    public JointAction jointAction(int... transmissions) {
        if (transmissions.length > subchannels() || (transmissions.length == 0 && subchannels() == 1)) {
            throw new InvalidInputException(
                    "an action has " + transmissions.length + " transmissions, but the scenario takes "
                            + (subchannels() == 1 ? "one" : "at most " + subchannels()));
        }
        Transmission[] sent = new Transmission[transmissions.length];
        Arrays.setAll(sent, at -> transmission(transmissions[at]));
        return sent.length == 1 ? action(transmissions[0]) : new JointAction(processes, List.of(sent));
    }

    /**
     * What is sent when each subchannel in turn is given a transmission's number, or {@link #actionCount} to idle. A
     * transmission that would serve a user again is not sent.
     */
    public JointAction sent(IntUnaryOperator ofSubchannel) {
        if (subchannels() == 1) {
            return action(ofSubchannel.applyAsInt(0));
        }
        List<Transmission> sent = new ArrayList<>(subchannels());
        long served = 0;
        for (int subchannel = 0; subchannel < subchannels(); subchannel++) {
            int number = ofSubchannel.applyAsInt(subchannel);
            if (number != made.length && (transmission(number).served() & served) == 0) {
                sent.add(transmission(number));
                served |= transmission(number).served();
            }
        }
        return new JointAction(processes, sent);
    }

    /** The action {@link #sent} when each subchannel's number is drawn uniformly. */
    public JointAction randomAction(UniformRandomProvider random) {
        return sent(subchannel -> random.nextInt(made.length + (subchannels() == 1 ? 0 : 1)));
    }

    /** The number of values that {@link Signal#id} can take. */
    public int signalCount() {
        return actions.size() * actions.superposedUsers();
    }

    /** The reliable users' payloads, in file order. */
    public List<Payload> reliable() {
        return reliable;
    }

    /** The process of each user whose packets can wait, in file order. Its type is internal, and may change. */
    public List<UserProcess> processes() {
        return processes;
    }

    /** The range of what is maximised. Its type is internal, and may change. */
    public Objective objective() {
        return new Objective(
                0,
                users.stream()
                        .filter(user -> !user.reliable())
                        .mapToDouble(user -> (double) user.maxRate() * slots)
                        .sum());
    }

    /** The smallest bound on a failure probability, or 1. It decides how many episodes confirmation needs. */
    public double rarestBound() {
        return limits.stream()
                .filter(limit -> limit.profile().rare() && !limit.isVoid())
                .mapToDouble(Limit::bound)
                .min()
                .orElse(1);
    }

    /** The outage limits, by user and zone; then those on throughput, by user; then that on energy. */
    public List<Limit> limits() {
        return limits;
    }

    /** Whether the limits are just one outage limit for each reliable user. */
    public boolean limitsOnlyOutages() {
        return limits.size() == processes.size();
    }

    public double[] limitBounds() {
        return limits.stream().mapToDouble(Limit::bound).toArray();
    }

    /** The number of reliable users. {@link #limits} lists limits of every kind. */
    public int limitCount() {
        return processes.size();
    }

    public int userOfLimit(int limit) {
        return processes.get(limit).user();
    }

    /** The user's rank among the reliable users, or -1 for a throughput user. */
    public int limitOfUser(int user) {
        return payloadOfUser[user];
    }

    public User reliableUser(int limit) {
        return users.get(userOfLimit(limit));
    }

    public double[] maxOutages() {
        return processes.stream()
                .mapToDouble(process -> users.get(process.user()).maxOutage())
                .toArray();
    }

    public int[] payloads() {
        return processes.stream().mapToInt(UserProcess::packets).toArray();
    }

    public State initialState() {
        return new State(slots, processes.stream().mapToInt(UserProcess::start).toArray());
    }

    /** The number of states with a slot still to play; a double, as it can pass the range of a long. */
    public double stateCount() {
        double count = slots;
        for (UserProcess process : processes) {
            count *= process.states();
        }
        return count;
    }

    /** The next state, without features. Bit {@code u} of {@code acks} is set if user {@code u} acknowledged. */
    public State next(State state, JointAction action, long acks) {
        int[] backlog = state.backlogs();
        action.deliver(acks, backlog);
        return State.owning(state.slotsLeft() - 1, backlog);
    }

    public State next(State state, int action, long acks) {
        return next(state, action(action), acks);
    }

    /** Updates the backlogs in place for the acknowledged signals. */
    public void deliver(int action, long acks, int[] backlog) {
        action(action).deliver(acks, backlog);
    }

    /** The packets that throughput users got in a slot. */
    public int reward(int action, long acks) {
        return action(action).reward(acks);
    }

    /** Each limit's cost in a slot that led to {@code next}, whose features must show the users' zones. */
    public double[] costs(JointAction action, long acks, State next) {
        double[] costs = next.slotsLeft() == 0 ? deadlineCosts(next) : new double[limits.size()];
        for (int at = processes.size(); at < costs.length; at++) {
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

    /** What a slot with these costs adds to each limit's value: outages, packets or joules. */
    public double[] contributions(double[] costs) {
        double[] values = new double[costs.length];
        Arrays.setAll(
                values,
                at -> limits.get(at).valuePerCost()
                                * (costs[at] - limits.get(at).ofSlot())
                        + 0.0);
        return values;
    }

    /** How the other problem's states or actions differ from this one's. Names, limits and features do not count. */
    public List<String> differences(Problem other) {
        return Differences.between(this, other);
    }
}
