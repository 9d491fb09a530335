package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.planning.internal.model.Moves;

/**
 * How one user moves between its contexts, over all its placements or a stretch of them.
 *
 * @param start the chance of each context in any slot
 * @param isLate whether the next context tells how a slot went
 * @param classes the contexts of each placement, which stand together
 * @param first its first context among those of all placements
 * @param share how often the user is in its placements
 */
public record UserChain(Moves moves, double[] start, boolean isLate, int classes, int first, double share) {
    public UserChain(Moves moves, double[] start, boolean isLate, int classes) {
        this(moves, start, isLate, classes, 0, 1);
    }

    int size() {
        return moves.size();
    }

    int placeCount() {
        return size() / classes;
    }

    /** The chain of all placements, given that the user is in this one of so many even stretches of them. */
    UserChain part(int part, int parts) {
        if (parts == 1) {
            return this;
        }
        int from = (int) Math.ceil((double) part * placeCount() / parts) * classes;
        int to = (int) Math.ceil((part + 1.0) * placeCount() / parts) * classes;
        double within = StatUtils.sum(start, from, to - from);
        return new UserChain(
                new Moves(
                        IntStream.range(from, to)
                                .mapToObj(context -> Arrays.stream(moves.targets(context))
                                        .map(next -> next - from)
                                        .toArray())
                                .toArray(int[][]::new),
                        IntStream.range(from, to).mapToObj(moves::chances).toArray(double[][]::new)),
                MathArrays.scale(1 / within, Arrays.copyOfRange(start, from, to)),
                isLate,
                classes,
                from,
                within);
    }
}
