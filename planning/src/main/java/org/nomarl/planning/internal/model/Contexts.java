package org.nomarl.planning.internal.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;

/**
 * What acknowledgements depend on besides the action: each user's placement and channel, as far as a law tells them apart.
 * Actions do not move a context, and users move independently. A joint context is one of each user's; a problem that shows
 * nothing and has no memory is the case of one.
 */
public final class Contexts {
    /** Joint contexts times states, which is the size of a policy's table. */
    public static final double MOST_ENTRIES = 3e7;

    private final List<Moves> moves;
    private final int[] strides;
    private final int ofThroughputUsers;
    private final double[] start;
    private final double[][] shown;
    private final Function<int[], double[]> showing;

    /**
     * Both functions are given each user's context.
     *
     * @param starting the chance that an episode starts there
     * @param showing the features that a policy is shown there, which may be less than the contexts hold
     */
    public Contexts(
            Problem problem, List<Moves> moves, ToDoubleFunction<int[]> starting, Function<int[], double[]> showing) {
        this.moves = moves;
        this.showing = showing;
        strides = new int[moves.size()];
        int size = 1;
        for (boolean reliable : new boolean[] {false, true}) {
            for (int user = 0; user < strides.length; user++) {
                if (problem.users().get(user).reliable() == reliable) {
                    strides[user] = size;
                    size *= moves.get(user).size();
                }
            }
        }
        ofThroughputUsers = problem.processes().isEmpty()
                ? size
                : strides[problem.processes().get(0).user()];
        start = new double[size];
        Arrays.setAll(start, joint -> starting.applyAsDouble(ofUsers(joint)));
        shown = new double[size][];
    }

    public static Contexts one(Problem problem) {
        return new Contexts(
                problem, Collections.nCopies(problem.users().size(), Moves.NONE), own -> 1, own -> new double[0]);
    }

    public int size() {
        return start.length;
    }

    /** The combinations of the throughput users' contexts, which change fastest in a joint context. */
    public int ofThroughputUsers() {
        return ofThroughputUsers;
    }

    /** By joint context; not to be changed. */
    public double[] start() {
        return start;
    }

    /** The state as it is shown in a joint context. */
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

    Moves moves(int user) {
        return moves.get(user);
    }

    int stride(int user) {
        return strides[user];
    }

    /** Receives a joint context with the chance of moving there. */
    interface Arrivals {
        void accept(int joint, double chance);
    }

    /** Every way in which these users, as bits, can move on while the others stay. */
    void forEachMove(int joint, long users, Arrivals arrivals) {
        if (users == 0) {
            arrivals.accept(joint, 1);
            return;
        }
        int user = Long.numberOfTrailingZeros(users);
        int own = of(joint, user);
        for (int move = 0; move < moves.get(user).targets(own).length; move++) {
            double chance = moves.get(user).chances(own)[move];
            forEachMove(
                    joint + (moves.get(user).targets(own)[move] - own) * strides[user],
                    users & (users - 1),
                    (next, further) -> arrivals.accept(next, chance * further));
        }
    }

    /** The combinations of these users' contexts. */
    double combinations(long users) {
        double count = 1;
        for (long rest = users; rest != 0; rest &= rest - 1) {
            count *= moves.get(Long.numberOfTrailingZeros(rest)).size();
        }
        return count;
    }

    /** The mean after a move of each user whose bit is set. The first {@code length} places of a row stand in blocks of {@code inner} successive joint contexts. */
    public double[][] expect(double[][] rows, int inner, int length, long users) {
        double[][] means = rows;
        for (int user = 0; size() > 1 && user < strides.length; user++) {
            Moves own = moves.get(user);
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

    /** Where probability is after such moves. It stands in blocks of all the joint contexts. */
    public double[] push(double[] masses, long users) {
        double[] moved = masses;
        for (int user = 0; user < strides.length; user++) {
            moved = (users >>> user & 1) == 0 ? moved : moves.get(user).push(moved, strides[user]);
        }
        return moved;
    }
}
