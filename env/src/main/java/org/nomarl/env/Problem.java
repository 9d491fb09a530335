package org.nomarl.env;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.Objective;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.UserProcess;

/**
 * The constrained Markov decision process (CMDP) without its channel: all that a learner may know in advance.
 *
 * <p>Users are indexed from 0 in file order. Backlogs and arrivals have one entry for each reliable user, and
 * costs and multipliers one for each of the {@link #limits}.
 */
public final class Problem {
    private final int slots;
    private final List<User> users;
    private final Band band;
    private final List<List<Double>> powerSplits;
    private final List<UserProcess> processes;
    private final List<UserProcess> evolving;
    private final State beforeStart;
    private final int reliableCount;
    private final int[] processOfUser;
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
        processes = Processes.of(users, slots);
        evolving = processes.stream().filter(UserProcess::evolves).toList();
        beforeStart = owning(
                slots + 1, processes.stream().mapToInt(UserProcess::start).toArray());
        reliableCount = (int) users.stream().filter(User::reliable).count();
        processOfUser = new int[users.size()];
        Arrays.fill(processOfUser, -1);
        processes.forEach(process -> processOfUser[process.user()] = process.index());
        actions = new ActionTable(this.users, superposedUsers, this.powerSplits);
        made = new JointAction[actions.size()];
        features = List.of();
        limits = Limits.of(this);
    }

    /** A copy that shares the states and transmissions of {@code rules}. */
    private Problem(Problem rules, List<User> users, Band band, List<Feature> features) {
        slots = rules.slots;
        powerSplits = rules.powerSplits;
        processes = rules.processes;
        evolving = rules.evolving;
        beforeStart = rules.beforeStart;
        reliableCount = rules.reliableCount;
        processOfUser = rules.processOfUser;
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
                demands.reliable() ? demands.withMaxOutage(maxOutages[processOfUser[user]]) : demands);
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

    /** The payloads of the reliable users who have a single message and no weight, in file order. */
    public List<Payload> reliable() {
        return processes.stream()
                .filter(Payload.class::isInstance)
                .map(Payload.class::cast)
                .toList();
    }

    /** The reliable users' processes in file order, and then the status users'. The type is internal, and may change. */
    public List<UserProcess> processes() {
        return processes;
    }

    /** The first of the {@link #processes}: one for each reliable user. */
    public List<UserProcess> reliableProcesses() {
        return processes.subList(0, reliableCount);
    }

    /** The {@link #processes} that change between slots, which are the queues and the ages. */
    public List<UserProcess> evolving() {
        return evolving;
    }

    /** Whether messages arrive, so that a step needs more than the acknowledgements. */
    public boolean hasTraffic() {
        return !evolving.isEmpty() && evolving.get(0).index() < reliableCount;
    }

    /** Whether the objective differs from the throughput. */
    public boolean isWeighted() {
        return users.stream().anyMatch(User::isWeighted);
    }

    /** The most that one packet, message or update is weighted by, or 1 if nothing is. Searches start from this size. */
    public double weightScale() {
        double most = users.stream()
                .mapToDouble(user -> user.status() ? user.weight() / slots : user.weight())
                .max()
                .orElseThrow();
        return most > 0 ? most : 1;
    }

    /** The range of what is maximised. Its type is internal, and may change. */
    public Objective objective() {
        double gains = users.stream()
                        .filter(User::wantsThroughput)
                        .mapToDouble(user -> user.weight() * user.maxRate() * slots)
                        .sum()
                + evolving.stream().mapToDouble(UserProcess::rewardAtNoCost).sum();
        double ofAges =
                users.stream().filter(User::status).mapToDouble(User::weight).sum();
        return new Objective(0 - ofAges * (slots + 1) / 2, gains - ofAges, gains > 0);
    }

    /**
     * About how many deliveries a unit of this limit's cost stands for, so that a search can size its multiplier: an
     * episode's messages for an outage, its slots for an age, and otherwise 1.
     */
    public double deliveriesPerCost(Limit limit) {
        if (!limit.profile().chargedByProcess()) {
            return 1;
        }
        UserProcess process = processes.get(processOfUser[limit.user()]);
        return process.valuePerCost() * (process.meanMessages() > 0 ? process.meanMessages() : 2);
    }

    /** The smallest bound on a failure probability, or 1. It decides how many episodes confirmation needs. */
    public double rarestBound() {
        return limits.stream()
                .filter(limit -> limit.profile().rare() && !limit.isVoid())
                .mapToDouble(Limit::bound)
                .min()
                .orElse(1);
    }

    /**
     * The outage limits, by user and zone; then those on age and those on throughput, by user; then that on energy. A
     * reliable or status user who has only a weight still has an entry, which is not {@link Limit#isStated stated}.
     */
    public List<Limit> limits() {
        return limits;
    }

    /** The indices of the limits that the scenario states, which are those that results list. */
    public int[] statedLimits() {
        return IntStream.range(0, limits.size())
                .filter(at -> limits.get(at).isStated())
                .toArray();
    }

    /** Each reliable user's outage over all zones, given each limit's cost. */
    public double[] outages(double[] costs) {
        return Arrays.copyOf(processValues(costs), reliableCount);
    }

    /** Each status user's mean age, given each limit's cost. */
    public double[] meanAges(double[] costs) {
        return Arrays.copyOfRange(processValues(costs), reliableCount, processes.size());
    }

    private double[] processValues(double[] costs) {
        double[] values = new double[processes.size()];
        for (int at = 0; at < costs.length && limits.get(at).profile().chargedByProcess(); at++) {
            int process = processOfUser[limits.get(at).user()];
            values[process] += costs[at] * processes.get(process).valuePerCost();
        }
        return values;
    }

    /** Whether the limits are just one outage limit for each reliable user. */
    public boolean limitsOnlyOutages() {
        return limits.size() == reliableCount;
    }

    public double[] limitBounds() {
        return limits.stream().mapToDouble(Limit::bound).toArray();
    }

    /** The number of reliable users. {@link #limits} lists limits of every kind. */
    public int limitCount() {
        return reliableCount;
    }

    public int userOfLimit(int limit) {
        return processes.get(limit).user();
    }

    /** The user's rank among the reliable users, or -1 for any other user. */
    public int limitOfUser(int user) {
        return processOfUser[user] < reliableCount ? processOfUser[user] : -1;
    }

    /** The index of the user's process, or -1 for a throughput user. */
    public int processOfUser(int user) {
        return processOfUser[user];
    }

    public User reliableUser(int limit) {
        return users.get(userOfLimit(limit));
    }

    public double[] maxOutages() {
        return reliableProcesses().stream()
                .mapToDouble(process -> users.get(process.user()).maxOutage())
                .toArray();
    }

    /** The most packets that can wait for each reliable user. */
    public int[] payloads() {
        return reliableProcesses().stream().mapToInt(UserProcess::packets).toArray();
    }

    /** The state in which each process has this number. The numbering is internal, and may change. */
    public State state(int slotsLeft, int[] processStates) {
        return owning(slotsLeft, processStates.clone());
    }

    private State owning(int slotsLeft, int[] processStates) {
        return State.owning(evolving.isEmpty() ? evolving : processes, slotsLeft, processStates);
    }

    /** The first state. With traffic, it holds only the messages that are sure to arrive, at their largest size. */
    public State initialState() {
        return initialState(reliableProcesses().stream()
                .mapToInt(process ->
                        process.arrivalProbability(process.start(), slots) == 1 ? Collections.max(process.sizes()) : 0)
                .toArray());
    }

    /** The first state, if messages of these sizes arrive as the first slot begins. */
    public State initialState(int[] arrived) {
        return advanced(beforeStart().processStates(), slots, arrived);
    }

    /** Stands for the slot before the first one, so that the first slot's arrivals can be {@link #drawArrivals drawn}. */
    public State beforeStart() {
        return beforeStart;
    }

    /** Draws the packets that arrive as the slot after this state's begins, with 0 where no message does. */
    public int[] drawArrivals(State state, UniformRandomProvider random) {
        int[] arrived = new int[reliableCount];
        for (int at = 0; hasTraffic() && at < arrived.length; at++) {
            arrived[at] = processes.get(at).drawArrival(state.of(processes.get(at)), state.slotsLeft() - 1, random);
        }
        return arrived;
    }

    /** The packets that arrived as this state's slot began, with 0 where no message did. */
    public int[] arrivals(State state) {
        int[] arrived = new int[reliableCount];
        for (int at = 0; hasTraffic() && at < arrived.length; at++) {
            arrived[at] = processes.get(at).arrived(state.of(processes.get(at)), state.slotsLeft());
        }
        return arrived;
    }

    /** The arrivals of a problem that has none. Refuses one that has. */
    int[] withoutTraffic() {
        if (hasTraffic()) {
            throw new InvalidInputException("the problem has traffic, so a step needs the next slot's arrivals too");
        }
        return ArrayUtils.EMPTY_INT_ARRAY;
    }

    /** An empty {@code arrived} says that nothing arrives. */
    private State advanced(int[] after, int slotsLeft, int[] arrived) {
        if (arrived.length > 0) {
            Checks.length("arrived", arrived.length, reliableCount, "reliable user");
        }
        for (int at = 0; at < evolving.size(); at++) {
            UserProcess process = evolving.get(at);
            int packets = process.index() < arrived.length ? arrived[process.index()] : 0;
            if (packets != 0
                    && (process.arrivalProbability(after[process.index()], slotsLeft) == 0
                            || !process.sizes().contains(packets))) {
                throw new InvalidInputException("user " + (process.user() + 1) + "'s traffic rules out a message of "
                        + packets + " packets in slot " + (slots - slotsLeft + 1));
            }
            after[process.index()] = process.advance(after[process.index()], slotsLeft, packets);
        }
        return owning(slotsLeft, after);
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
        return next(state, action, acks, withoutTraffic());
    }

    /** The same with traffic: {@code arrived} has the packets that arrive as the next slot begins. */
    public State next(State state, JointAction action, long acks, int[] arrived) {
        return advanced(afterstates(state, action, acks), state.slotsLeft() - 1, arrived);
    }

    /** Each process's state after the slot's deliveries, and before anything expires or arrives. */
    public int[] afterstates(State state, JointAction action, long acks) {
        int[] after = state.processStates();
        action.deliver(acks, after);
        return after;
    }

    /** The slot's part of the objective. */
    public double reward(State state, JointAction action, long acks) {
        double reward = action.weightedReward(acks);
        int[] after = evolving.isEmpty() ? ArrayUtils.EMPTY_INT_ARRAY : afterstates(state, action, acks);
        for (int at = 0; at < evolving.size(); at++) {
            UserProcess process = evolving.get(at);
            reward += process.reward(state.of(process), after[process.index()]);
        }
        return reward;
    }

    /** Each limit's cost in the slot that is played in this state, whose features must show the users' zones. */
    public double[] costs(State state, JointAction action, long acks) {
        boolean last = state.slotsLeft() == 1;
        int[] after = last || !evolving.isEmpty() ? afterstates(state, action, acks) : ArrayUtils.EMPTY_INT_ARRAY;
        // A placement lasts the whole episode, so this state's features also give the zones at its end.
        double[] costs = costs(action, acks, last ? owning(0, after).withFeatures(state.features()) : state);
        for (int at = 0;
                !evolving.isEmpty()
                        && at < costs.length
                        && limits.get(at).profile().chargedByProcess();
                at++) {
            UserProcess process = processes.get(processOfUser[limits.get(at).user()]);
            double cost = process.observedCost(state.of(process), after[process.index()], state.slotsLeft());
            costs[at] += cost == 0 ? 0 : cost * limits.get(at).ofProcess(process.user(), state);
        }
        return costs;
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

    /** Each limit's cost in a slot that led to {@code next}, apart from what queues and ages charge. */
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

    /** What a slot with these costs adds to each limit's value: outage, mean age, packets or joules. */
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
