package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.planning.internal.model.TransitionMatrix;

/**
 * The Markov chain of one user's contexts, over all its placements or an interval of them.
 *
 * @param start the probability of each context, which is taken to be the same in every slot
 * @param hasDelayedReports whether reports are late, so that the next context is correlated with this slot's decoding
 * @param classes the number of contexts per placement; a context is {@code placement * classes + class}
 * @param first the number of this chain's first context in the chain of all placements
 * @param share the probability that the user's placement is in this interval
 */
public record UserChain(
        TransitionMatrix moves, double[] start, boolean hasDelayedReports, int classes, int first, double share) {
    public UserChain(TransitionMatrix moves, double[] start, boolean hasDelayedReports, int classes) {
        this(moves, start, hasDelayedReports, classes, 0, 1);
    }

    int size() {
        return moves.size();
    }

    int placeCount() {
        return size() / classes;
    }

    /** Conditions the chain of all placements on interval {@code part} of {@code parts} nearly equal ones. */
    UserChain part(int part, int parts) {
        if (parts == 1) {
            return this;
        }
        int from = (int) Math.ceil((double) part * placeCount() / parts) * classes;
        int to = (int) Math.ceil((part + 1.0) * placeCount() / parts) * classes;
        double within = StatUtils.sum(start, from, to - from);
        return new UserChain(
                new TransitionMatrix(
                        IntStream.range(from, to)
                                .mapToObj(context -> Arrays.stream(moves.targets(context))
                                        .map(next -> next - from)
                                        .toArray())
                                .toArray(int[][]::new),
                        IntStream.range(from, to).mapToObj(moves::probabilities).toArray(double[][]::new)),
                MathArrays.scale(1 / within, Arrays.copyOfRange(start, from, to)),
                hasDelayedReports,
                classes,
                from,
                within);
    }
}
