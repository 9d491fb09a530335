package org.nomarl.models.internal.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;

/**
 * What a counted model conditions one user's acknowledgements on. A <em>context</em> is a combination of the intervals
 * of that user's features; without features there is one. A <em>situation</em> is a context together with that user's
 * part of the history or, without features, the whole history.
 */
public final class UserContexts {
    private static final int TRACES = 2 * History.GRADES + 1;

    private final Problem problem;
    private final FeatureGrid grid;
    private final History history;
    /** The indices of each user's features, as {@code [user][i]}. */
    private final int[][] owned;

    private final int[] counts;
    private final boolean pooled;
    private final int memories;
    private final int[] services;
    private final int[] serviceCounts;

    /** Every feature must belong to a user. */
    public UserContexts(Problem problem, FeatureGrid grid, History history) {
        this(problem, grid, history, false);
    }

    /** If {@code pooled}, downlink signals that differ only in who their partners are share one service. */
    public UserContexts(Problem problem, FeatureGrid grid, History history, boolean pooled) {
        this.pooled = pooled;
        this.problem = problem;
        this.grid = grid;
        this.history = history;
        owned = IntStream.range(0, problem.users().size())
                .mapToObj(user -> IntStream.range(0, problem.features().size())
                        .filter(feature -> problem.features().get(feature).user() == user)
                        .toArray())
                .toArray(int[][]::new);
        counts = Arrays.stream(owned)
                .mapToInt(own -> Arrays.stream(own).map(grid::intervalCount).reduce(1, Math::multiplyExact))
                .toArray();
        memories = problem.features().isEmpty() ? history.size() : (int) Math.pow(TRACES, history.slots());
        services = new int[problem.signalCount()];
        serviceCounts = new int[owned.length];
        Map<List<Double>, Integer> known = new HashMap<>();
        for (int action = 0; action < problem.actionCount(); action++) {
            for (Signal signal : problem.action(action).signals()) {
                services[signal.id()] = pooled && !problem.isUplink()
                        ? known.computeIfAbsent(signature(signal), unused -> ++serviceCounts[signal.user()])
                        : ++serviceCounts[signal.user()];
            }
        }
    }

    /** What identifies a pooled service. Without known packet sizes, partners must still be told apart. */
    private List<Double> signature(Signal signal) {
        ActionTable actions = problem.actions();
        int width = actions.superposedUsers();
        List<Double> bits = problem.band().packetBits();
        List<Double> signature = new ArrayList<>(List.of((double) signal.user(), (double) (signal.id() % width)));
        for (int position = 0; position < width; position++) {
            int user = actions.user(signal.id() / width, position);
            int rate = actions.rate(signal.id() / width, position);
            signature.add(actions.power(signal.id() / width, position));
            signature.add(
                    bits.size() == owned.length
                            ? rate * bits.get(user)
                            : rate == 0 ? 0 : rate + (double) user / Long.SIZE);
        }
        return signature;
    }

    public boolean isPooled() {
        return pooled;
    }

    public UserContexts on(FeatureGrid other) {
        return new UserContexts(problem, other, history, pooled);
    }

    public UserContexts remembering(History other) {
        return other.equals(history) ? this : new UserContexts(problem, grid, other, pooled);
    }

    public Problem problem() {
        return problem;
    }

    public FeatureGrid grid() {
        return grid;
    }

    public History history() {
        return history;
    }

    public int count(int user) {
        return counts[user];
    }

    /** The situations per context. */
    public int memories() {
        return memories;
    }

    public int of(State state, int user) {
        int context = 0;
        for (int feature : owned[user]) {
            context = context * grid.intervalCount(feature) + grid.interval(feature, state.feature(feature));
        }
        return context;
    }

    public int situation(int context, int code, int user) {
        if (problem.features().isEmpty()) {
            // Other users' traces show which action was played, which carries information about earlier slots.
            return code;
        }
        int memory = 0;
        for (int age = history.slots() - 1; age >= 0; age--) {
            memory = memory * TRACES + history.signal(code, age, user);
        }
        return context * memories + memory;
    }

    public int situation(State state, int code, int user) {
        return situation(of(state, user), code, user);
    }

    /** The users whose situations affect a signal's decoding: its own or, on an uplink, all served with it. */
    public long bearingOn(Signal signal) {
        return problem.isUplink() ? problem.transmissionOf(signal).served() : 1L << signal.user();
    }

    /** Encodes the situations of the users in this bit mask as one number; the first user varies slowest. */
    public int joint(long users, IntUnaryOperator situationOfUser) {
        int joint = 0;
        for (long rest = users; rest != 0; rest &= rest - 1) {
            int user = Long.numberOfTrailingZeros(rest);
            joint = problem.features().isEmpty()
                    ? situationOfUser.applyAsInt(user)
                    : joint * counts[user] * memories + situationOfUser.applyAsInt(user);
        }
        return joint;
    }

    /** The number of values that {@link #joint} can take. */
    public int jointCount(long users) {
        return 1 + joint(users, user -> counts[user] * memories - 1);
    }

    /** The inverse of {@link #joint}: the situations as {@code [user]}. */
    public int[] situations(long users, int joint) {
        int[] situations = new int[counts.length];
        for (int user = counts.length - 1, rest = joint; user >= 0; user--) {
            if ((users >>> user & 1) != 0) {
                situations[user] = rest % (counts[user] * memories);
                rest /= problem.features().isEmpty() ? 1 : counts[user] * memories;
            }
        }
        return situations;
    }

    /** The signal's service, from 1 for each user. Unless pooled, every signal is a service of its own. */
    public int service(Signal signal) {
        return services[signal.id()];
    }

    /** The number of the user's services, including the unused service 0. */
    public int serviceCount(int user) {
        return serviceCounts[user] + 1;
    }

    /** The feature's interval in a context of its user. */
    public int interval(int context, int feature) {
        return context / stride(feature) % grid.intervalCount(feature);
    }

    private int stride(int feature) {
        int stride = 1;
        for (int other : owned[problem.features().get(feature).user()]) {
            stride *= other > feature ? grid.intervalCount(other) : 1;
        }
        return stride;
    }

    /** The contexts one interval away along any continuous feature. */
    public int[] neighbours(int user, int context) {
        return Arrays.stream(owned[user])
                .filter(feature -> !problem.features().get(feature).isDiscrete())
                .flatMap(feature -> neighboursAlong(feature, context))
                .toArray();
    }

    public IntStream neighboursAlong(int feature, int context) {
        return IntStream.of(-1, 1)
                .filter(step -> interval(context, feature) + step >= 0
                        && interval(context, feature) + step < grid.intervalCount(feature))
                .map(step -> context + step * stride(feature));
    }

    /** The feature values at the middle of their intervals, given each user's context. */
    public double[] shown(int[] contextOfUser) {
        double[] shown = new double[problem.features().size()];
        Arrays.setAll(
                shown,
                at -> middle(
                        at, interval(contextOfUser[problem.features().get(at).user()], at)));
        return shown;
    }

    private double middle(int at, int interval) {
        Feature feature = problem.features().get(at);
        double[] cuts = grid.cuts(at);
        if (feature.isDiscrete() || cuts.length == 0) {
            return feature.isDiscrete() ? feature.levels().get(interval) : feature.lowest();
        }
        int last = cuts.length - 1;
        double below = interval > 0
                ? cuts[interval - 1]
                : Math.max(feature.lowest(), 2 * cuts[0] - cuts[Math.min(1, last)] - 1e-9);
        double above = interval <= last
                ? cuts[interval]
                : Math.min(feature.highest(), 2 * cuts[last] - cuts[Math.max(0, last - 1)]);
        return (below + above) / 2;
    }

    /** Tabulates a policy without memory at the middle of each interval. */
    public TablePolicy tabulate(Policy policy) {
        return TablePolicy.of(problem, History.none(), policy, grid, cell -> {
            int[] intervals = grid.intervals(cell);
            return IntStream.range(0, intervals.length)
                    .mapToDouble(at -> middle(at, intervals[at]))
                    .toArray();
        });
    }
}
