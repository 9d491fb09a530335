package org.nomarl.agents.internal.deep;

import ai.djl.ndarray.NDArray;
import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import org.nomarl.agents.internal.torch.Tensors;
import org.nomarl.env.State;
import org.nomarl.models.internal.network.QHead;

/** Errors that are each linear in one row of a network's outputs, gathered into a loss for autograd. */
final class WeightedErrors {
    private final QHead head;
    private final float[] current;
    private final float[] row;
    private final LongArrayList places = new LongArrayList();
    private final FloatArrayList coefficients = new FloatArrayList();
    private final IntArrayList ends = new IntArrayList();
    private final FloatArrayList constants = new FloatArrayList();
    private int mostTerms = 1;

    /** The outputs' {@code current} values, row after row. */
    WeightedErrors(QHead head, float[] current) {
        this.head = head;
        this.current = current;
        row = new float[head.outputCount()];
    }

    /** Adds the error of this weighted sum of parts, which is now {@code error} in units of output. */
    void add(State state, double[] partWeights, int offset, double error, double weight) {
        head.addCoefficients(state, partWeights, row, 0);
        double root = Math.sqrt(weight);
        double constant = error;
        int start = places.size();
        for (int output = 0; output < row.length; output++) {
            if (row[output] != 0) {
                places.add((long) offset + output);
                coefficients.add((float) (root * row[output]));
                constant -= (double) row[output] * current[offset + output];
                row[output] = 0;
            }
        }
        mostTerms = Math.max(mostTerms, places.size() - start);
        ends.add(places.size());
        constants.add((float) (root * constant));
    }

    /** Any pushes add a term that is linear in the outputs. */
    NDArray halfSumOfSquares(NDArray outputs, Tensors tensors, float[] pushes) {
        int count = ends.size();
        long[] padded = new long[count * mostTerms];
        float[] factors = new float[padded.length];
        for (int error = 0, start = 0; error < count; start = ends.get(error++)) {
            System.arraycopy(places.buffer, start, padded, error * mostTerms, ends.get(error) - start);
            System.arraycopy(coefficients.buffer, start, factors, error * mostTerms, ends.get(error) - start);
        }
        NDArray errors = outputs.take(tensors.indices(padded, count, mostTerms))
                .mul(tensors.of(factors, count, mostTerms))
                .sum(new int[] {1})
                .add(tensors.of(constants.toArray()));
        NDArray loss = errors.dot(errors).mul(tensors.scalar(0.5));
        return pushes.length == 0 ? loss : loss.add(outputs.flatten().dot(tensors.of(pushes)));
    }
}
