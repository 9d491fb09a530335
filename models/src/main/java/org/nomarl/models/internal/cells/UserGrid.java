package org.nomarl.models.internal.cells;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.TablePolicy;

/**
 * Numbers each user's cells. A <em>place</em> is a combination of the intervals of that user's own features, and a cell
 * is a place with what the history holds of that user.
 */
public final class UserGrid {
    private static final int SIGNALS = 2 * History.GRADES + 1;

    private final Problem problem;
    private final FeatureGrid grid;
    private final History history;
    private final int[][] owned;
    private final int memories;
    private final int[] kinds;
    private final int[][] transmissions;

    /** Every feature must belong to a user. */
    public UserGrid(Problem problem, FeatureGrid grid, History history) {
        this.problem = problem;
        this.grid = grid;
        this.history = history;
        int users = problem.users().size();
        owned = IntStream.range(0, users)
                .mapToObj(user -> IntStream.range(0, problem.features().size())
                        .filter(feature -> problem.features().get(feature).user() == user)
                        .toArray())
                .toArray(int[][]::new);
        memories = (int) Math.pow(SIGNALS, history.slots());
        ActionTable actions = problem.actions();
        int width = actions.superposedUsers();
        kinds = new int[actions.size() * width];
        List<IntArrayList> sent =
                Stream.generate(() -> IntArrayList.from(-1)).limit(users).toList();
        for (int at = 0; at < kinds.length; at++) {
            if (actions.rate(at / width, at % width) > 0) {
                IntArrayList own = sent.get(actions.user(at / width, at % width));
                kinds[at] = own.size();
                own.add(at);
            }
        }
        transmissions = sent.stream().map(IntArrayList::toArray).toArray(int[][]::new);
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

    public int places(int user) {
        return Arrays.stream(owned[user]).map(grid::intervalCount).reduce(1, Math::multiplyExact);
    }

    /** The cells per place. */
    public int memories() {
        return memories;
    }

    public int place(State state, int user) {
        int place = 0;
        for (int feature : owned[user]) {
            place = place * grid.intervalCount(feature) + grid.interval(feature, state.feature(feature));
        }
        return place;
    }

    /** The place within a cell of the whole grid, given as each feature's interval. */
    private int place(int[] intervals, int user) {
        return Arrays.stream(owned[user])
                .reduce(0, (place, feature) -> place * grid.intervalCount(feature) + intervals[feature]);
    }

    /** The interval of one of the user's features in a place. */
    public int interval(int place, int feature) {
        return place / stride(feature) % grid.intervalCount(feature);
    }

    private int stride(int feature) {
        return Arrays.stream(owned[problem.features().get(feature).user()])
                .filter(later -> later > feature)
                .map(grid::intervalCount)
                .reduce(1, Math::multiplyExact);
    }

    /** The places one interval away along a continuous feature. */
    public int[] neighbours(int user, int place) {
        return Arrays.stream(owned[user])
                .filter(feature -> !problem.features().get(feature).isDiscrete())
                .flatMap(feature -> IntStream.of(-1, 1)
                        .filter(step -> interval(place, feature) + step >= 0
                                && interval(place, feature) + step < grid.intervalCount(feature))
                        .map(step -> place + step * stride(feature)))
                .toArray();
    }

    public int memory(int code, int user) {
        int memory = 0;
        for (int age = history.slots() - 1; age >= 0; age--) {
            memory = memory * SIGNALS + history.signal(code, age, user);
        }
        return memory;
    }

    public int memoryAfter(int memory, int grade, boolean acknowledged) {
        return (memory * SIGNALS + (grade == 0 ? 0 : 2 * grade - (acknowledged ? 1 : 0))) % memories;
    }

    public int cell(State state, int code, int user) {
        return place(state, user) * memories + memory(code, user);
    }

    /** A learner cannot know which transmissions are alike, so each is a kind of its own. Kind 0 carries nothing. */
    public int kind(int action, int position) {
        return kinds[action * problem.actions().superposedUsers() + position];
    }

    public int[] kinds() {
        return kinds;
    }

    public int kindCount(int user) {
        return transmissions[user].length;
    }

    /** Where a kind above 0 stands among all actions and positions. */
    public int transmission(int user, int kind) {
        return transmissions[user][kind];
    }

    /** A greedy policy with its score in the model that it was planned on. */
    public record Plan(TablePolicy policy, Score score) {}

    /** Plans on a model over these cells. */
    public Plan plan(CellModel model, int[] actions, double[] multipliers) {
        StateSpace states = new StateSpace(problem);
        int histories = history.size();
        int[] joints = IntStream.range(0, (int) (grid.size() * histories))
                .map(at -> {
                    int[] intervals = grid.intervals(at / histories);
                    return model.joint(IntStream.range(0, owned.length)
                            .map(user -> place(intervals, user) * memories + memory(at % histories, user))
                            .toArray());
                })
                .toArray();
        int[] table = new int[joints.length * states.size()];
        Score score = new CellPlanner(model, actions).plan(1, multipliers, (state, chosen) -> {
            for (int at = 0; at < joints.length; at++) {
                table[at * states.size() + state] = chosen[joints[at]];
            }
        });
        return new Plan(new TablePolicy(states, grid, table), score);
    }

    /** A value from the middle of each feature's interval, given each user's cell. */
    public double[] shown(int[] cellOfUser) {
        return IntStream.range(0, problem.features().size())
                .mapToDouble(at -> {
                    Feature feature = problem.features().get(at);
                    int interval = interval(cellOfUser[feature.user()] / memories, at);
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
                })
                .toArray();
    }

    /** The table of what a policy without memory plays in the middle of each cell. */
    public TablePolicy tabulate(Policy policy) {
        StateSpace states = new StateSpace(problem);
        return new TablePolicy(
                states,
                grid,
                IntStream.range(0, (int) grid.size())
                        .flatMap(cell -> {
                            double[] shown = shown(IntStream.range(0, owned.length)
                                    .map(user -> place(grid.intervals(cell), user))
                                    .toArray());
                            return Arrays.stream(policy.actions(
                                    IntStream.range(0, states.size())
                                            .mapToObj(
                                                    index -> states.state(index).withFeatures(shown))
                                            .toArray(State[]::new),
                                    new int[states.size()]));
                        })
                        .toArray());
    }
}
