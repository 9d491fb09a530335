package org.nomarl.planning.internal.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;

/**
 * The exogenous part of the state. A user's context is its placement and channel, as finely as the model resolves them.
 * Contexts follow independent Markov chains that actions do not affect. A joint context numbers one combination of all
 * users' contexts. A problem without features or fading memory has a single joint context.
 */
public final class Contexts {
    /** The most entries in a policy's table, which has one for each joint context and state. */
    public static final double MOST_ENTRIES = 3e7;

    private final List<TransitionMatrix> moves;
    private final int[] strides;
    private final int ofThroughputUsers;
    private final double[] start;
    private final double[][] shown;
    private final Function<int[], double[]> showing;

    /**
     * Builds the joint contexts from each user's chain. Both functions take contexts indexed by {@code [user]}.
     *
     * @param starting the probability that an episode starts in those contexts
     * @param showing the features that a policy observes in them, which may reveal only part of a context
     */
    public Contexts(
            Problem problem,
            List<TransitionMatrix> moves,
            ToDoubleFunction<int[]> starting,
            Function<int[], double[]> showing) {
        this.moves = moves;
        this.showing = showing;
        strides = new int[moves.size()];
        int size = 1;
        for (boolean reliable : new boolean[] {false, true}) {
            for (int user = 0; user < strides.length; user++) {
                if (problem.users().get(user).wantsThroughput() != reliable) {
                    strides[user] = size;
                    size *= moves.get(user).size();
                }
            }
        }
        ofThroughputUsers = problem.processes().stream()
                .mapToInt(process -> strides[process.user()])
                .min()
                .orElse(size);
        start = new double[size];
        Arrays.setAll(start, joint -> starting.applyAsDouble(ofUsers(joint)));
        shown = new double[size][];
    }

    public static Contexts one(Problem problem) {
        return new Contexts(
                problem,
                Collections.nCopies(problem.users().size(), TransitionMatrix.NONE),
                own -> 1,
                own -> new double[0]);
    }

    public int size() {
        return start.length;
    }

    /** The number of combinations of the throughput users' contexts, which vary fastest in a joint context. */
    public int ofThroughputUsers() {
        return ofThroughputUsers;
    }

    /** The initial distribution, {@code [jointContext]}. The array must not be changed. */
    public double[] start() {
        return start;
    }

    /** The state with the features that a policy observes in this joint context. */
    public synchronized State showing(State state, int joint) {
        if (shown[joint] == null) {
            shown[joint] = showing.apply(ofUsers(joint));
        }
        return state.withFeatures(shown[joint]);
    }

    int of(int joint, int user) {
        return joint == 0 ? 0 : joint / strides[user] % moves.get(user).size();
    }

    private int[] ofUsers(int joint) {
        int[] own = new int[strides.length];
        Arrays.setAll(own, user -> of(joint, user));
        return own;
    }

    TransitionMatrix moves(int user) {
        return moves.get(user);
    }

    int stride(int user) {
        return strides[user];
    }

    /** Receives a next joint context and the probability of moving to it. */
    interface MoveVisitor {
        void accept(int joint, double probability);
    }

    /** Visits each joint transition of the users in the bit mask {@code users}, while the others stay fixed. */
    void forEachMove(int joint, long users, MoveVisitor visitor) {
        if (users == 0) {
            visitor.accept(joint, 1);
            return;
        }
        int user = Long.numberOfTrailingZeros(users);
        int own = of(joint, user);
        for (int move = 0; move < moves.get(user).targets(own).length; move++) {
            double probability = moves.get(user).probabilities(own)[move];
            forEachMove(
                    joint + (moves.get(user).targets(own)[move] - own) * strides[user],
                    users & (users - 1),
                    (next, further) -> visitor.accept(next, probability * further));
        }
    }

    /** The number of combinations of these users' contexts. */
    double combinations(long users) {
        double count = 1;
        for (long rest = users; rest != 0; rest &= rest - 1) {
            count *= moves.get(Long.numberOfTrailingZeros(rest)).size();
        }
        return count;
    }

    /** Expected values after {@code users} move. Rows are {@code [joint / inner][state * inner + joint % inner]}. */
    public double[][] expect(double[][] rows, int inner, int length, long users) {
        double[][] means = rows;
        for (int user = 0; size() > 1 && user < strides.length; user++) {
            TransitionMatrix own = moves.get(user);
            int stride = strides[user];
            if ((users >>> user & 1) != 0 && own.size() > 1) {
                means = stride >= inner
                        ? own.expect(means, stride / inner, length)
                        : Arrays.stream(means)
                                .map(row -> own.expect(row, stride, length))
                                .toArray(double[][]::new);
            }
        }
        return means;
    }

    /** The distribution after {@code users} move. Masses are {@code [node * size() + jointContext]}. */
    public double[] push(double[] masses, long users) {
        double[] moved = masses;
        for (int user = 0; user < strides.length; user++) {
            moved = (users >>> user & 1) == 0 ? moved : moves.get(user).push(moved, strides[user]);
        }
        return moved;
    }
}
