package org.nomarl.models.internal.choice;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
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
        return Arrays.stream(owned[user]).map(grid::intervalCount).reduce(1, Math::multiplyExact);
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
        StateSpace states = new StateSpace(problem);
        int[] actions = IntStream.range(0, (int) grid.size())
                .mapToObj(grid::intervals)
                .flatMapToInt(intervals -> {
                    double[] shown = IntStream.range(0, intervals.length)
                            .mapToDouble(at -> middle(at, intervals[at]))
                            .toArray();
                    return Arrays.stream(policy.actions(
                            IntStream.range(0, states.size())
                                    .mapToObj(index -> states.state(index).withFeatures(shown))
                                    .toArray(State[]::new),
                            new int[states.size()]));
                })
                .toArray();
        return new TablePolicy(states, grid, actions);
    }
}
