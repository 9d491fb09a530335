package org.nomarl.models.internal.cells;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;

/** Every user's chain. A joint cell is one cell of each, and a tensor has an entry per joint cell. */
public final class CellModel {
    /** Joint cells times states, which is the size of a policy's table. */
    public static final double MOST_ENTRIES = 3e7;

    private final Problem problem;
    private final List<Chain> chains;
    private final int[] kinds;
    private final int[] strides;
    private final int size;
    private final double[] start;

    /**
     * The kind of each transmission stands at {@code action * superposedUsers + position}.
     *
     * @param starting the chance that an episode starts in these cells, one per user
     */
    public CellModel(Problem problem, List<Chain> chains, int[] kinds, ToDoubleFunction<int[]> starting) {
        this.problem = problem;
        this.chains = chains;
        this.kinds = kinds;
        strides = new int[chains.size()];
        int stride = 1;
        // Reliable users get the long strides, as most of the work is along their axes.
        for (int user : IntStream.range(0, strides.length)
                .boxed()
                .sorted(Comparator.comparingInt(problem::limitOfUser))
                .toList()) {
            strides[user] = stride;
            stride *= chains.get(user).size();
        }
        size = stride;
        start = IntStream.range(0, size)
                .mapToDouble(joint -> starting.applyAsDouble(cells(joint)))
                .toArray();
    }

    public Problem problem() {
        return problem;
    }

    public int size() {
        return size;
    }

    public Chain chain(int user) {
        return chains.get(user);
    }

    public int cell(int joint, int user) {
        return joint / strides[user] % chains.get(user).size();
    }

    public int[] cells(int joint) {
        int[] cells = new int[strides.length];
        Arrays.setAll(cells, user -> cell(joint, user));
        return cells;
    }

    public int joint(int[] cells) {
        int joint = 0;
        for (int user = 0; user < cells.length; user++) {
            joint += cells[user] * strides[user];
        }
        return joint;
    }

    int stride(int user) {
        return strides[user];
    }

    double[] start() {
        return start;
    }

    int kind(int action, int position) {
        return kinds[action * problem.actions().superposedUsers() + position];
    }

    double miss(int action, int position, int joint) {
        int user = problem.actions().user(action, position);
        return chains.get(user).misses()[kind(action, position)][cell(joint, user)];
    }

    /** The packets that throughput users can expect. */
    double reward(int action, int joint) {
        ActionTable actions = problem.actions();
        double reward = 0;
        for (int position = 0; position < actions.superposedUsers(); position++) {
            if (problem.limitOfUser(actions.user(action, position)) < 0) {
                reward += actions.rate(action, position) * (1 - miss(action, position, joint));
            }
        }
        return reward;
    }

    /** One user's values by cell, repeated over the other users' cells. */
    double[] spread(int user, double[] byCell) {
        double[] tensor = new double[size];
        Arrays.setAll(tensor, joint -> byCell[cell(joint, user)]);
        return tensor;
    }
}
