package org.nomarl.models.internal.choice;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;

/**
 * How a learner tells one user's circumstances apart. A <em>context</em> is a combination of the intervals of that user's
 * own features; without features there is one. A <em>situation</em> is a context with what the history holds of that
 * user or, without features, of all.
 */
public final class UserContexts {
    private static final int TRACES = 2 * History.GRADES + 1;

    private final Problem problem;
    private final FeatureGrid grid;
    private final History history;
    private final int[][] owned;

    private final int[] counts;
private final int memories;
    private final int[] services;
    private final int[] serviceCounts;

    /** Every feature must belong to a user. */
    public UserContexts(Problem problem, FeatureGrid grid, History history) {
        this.problem = problem;
        this.grid = grid;
        this.history = history;
        owned = IntStream.range(0, problem.users().size())
                .mapToObj(user -> IntStream.range(0, problem.features().size())
                        .filter(feature -> problem.features().get(feature).user() == user)
                        .toArray())
                .toArray(int[][]::new);
        counts = Arrays.stream(owned).mapToInt(own -> Arrays.stream(own).map(grid::intervalCount).reduce(1, Math::multiplyExact)).toArray();
memories = problem.features().isEmpty() ? history.size() : (int) Math.pow(TRACES, history.slots());
        services = new int[problem.signalCount()];
        serviceCounts = new int[owned.length];
        for (int action = 0; action < problem.actionCount(); action++) {
            for (Signal signal : problem.action(action).signals()) {
                services[signal.id()] = ++serviceCounts[signal.user()];
            }
        }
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
            // The others' traces show what was played, which tells of slots that the history has forgotten.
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

/** The users whose situations a signal's fate depends on: its own or, on an uplink, all that its transmission serves. */
public long bearingOn(Signal signal) {
return problem.isUplink() ? problem.transmissionOf(signal).served() : 1L << signal.user();
}



/** One number for the situations of these users, the first of whom changes slowest. */
public int joint(long users, IntUnaryOperator situationOfUser) {
int joint = 0;
for (long rest = users; rest != 0; rest &= rest - 1) {
int user = Long.numberOfTrailingZeros(rest);
joint = problem.features().isEmpty() ? situationOfUser.applyAsInt(user) : joint * counts[user] * memories + situationOfUser.applyAsInt(user);
}
return joint;
}

/** A bound on those numbers. */
public int jointCount(long users) { return 1 + joint(users, user -> counts[user] * memories - 1); }

/** The other way round: each user's situation in such a number. */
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

    /** A learner cannot know which signals decode alike, so each is a service of its own, numbered from 1 for its user. */
    public int service(Signal signal) {
        return services[signal.id()];
    }

    /** A bound on the user's services. */
    public int serviceCount(int user) {
        return serviceCounts[user] + 1;
    }

    private int interval(int context, int feature) {
        return context / stride(feature) % grid.intervalCount(feature);
    }

    private int stride(int feature) {
        return Arrays.stream(owned[problem.features().get(feature).user()])
                .filter(later -> later > feature)
                .map(grid::intervalCount)
                .reduce(1, Math::multiplyExact);
    }

    /** The contexts one interval away along a continuous feature. */
    public int[] neighbours(int user, int context) {
        return Arrays.stream(owned[user])
                .filter(feature -> !problem.features().get(feature).isDiscrete())
                .flatMap(feature -> IntStream.of(-1, 1)
                        .filter(step -> interval(context, feature) + step >= 0
                                && interval(context, feature) + step < grid.intervalCount(feature))
                        .map(step -> context + step * stride(feature)))
                .toArray();
    }

    /** A value from the middle of each feature's interval, given each user's context. */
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

/** The table of what a policy without memory plays in the middle of each interval. */
public TablePolicy tabulate(Policy policy) {
return TablePolicy.of(problem, History.none(), policy, grid, cell -> {
int[] intervals = grid.intervals(cell);
return IntStream.range(0, intervals.length).mapToDouble(at -> middle(at, intervals[at])).toArray();
});
}
}
