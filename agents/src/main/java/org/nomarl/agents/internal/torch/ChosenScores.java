package org.nomarl.agents.internal.torch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.SparseFormat;
import ai.djl.nn.core.Embedding;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.nomarl.models.internal.network.ActionScores;

/**
 * Picks one action's scores for each sample of a batch, as a tensor by block and sample.
 *
 * @param rows each sample's row of the batch
 * @param choices each sample's action, by its place in the layout
 * @param addsShared whether a score includes its block's shared output
 */
public record ChosenScores(ActionScores layout, int[] rows, int[] choices, boolean addsShared) {
    /** About how many outputs a whole layer computes in the time that picking takes for one. */
    private static final int PICKING_COST = 64;

    boolean isSmallPartOf(int batchRows) {
        return (long) batchRows * layout.blockSize() > (long) PICKING_COST * rows.length;
    }

    /** In a single lookup, as each one costs a gradient as large as the outputs. */
    NDArray fromOutputs(NDArray outputs, Tensors tensors) {
        int terms = addsShared ? 2 : 1;
        int count = blocks() * rows.length;
        long[] columns = columns();
        long[] places = new long[terms * count];
        for (int at = 0; at < count; at++) {
            places[at] = (long) rows[at % rows.length] * layout.outputCount() + columns[at];
            if (addsShared) {
                places[count + at] = places[at] - 1 - choices[at % rows.length];
            }
        }
        return outputs.take(tensors.indices(places, terms, blocks(), rows.length))
                .sum(new int[] {0});
    }

    /** The same from the inputs and parameters of a linear last layer, without computing its other outputs. */
    NDArray fromLastLayer(NDArray hidden, NDArray weights, NDArray biases, Tensors tensors) {
        if (addsShared) {
            NDArray shared = tensors.indices(longs(layout.outputCount(), at -> at - at % layout.blockSize()));
            weights = weights.add(rowsOf(weights, shared));
            biases = biases.add(biases.take(shared));
        }
        NDArray columns = tensors.indices(columns(), blocks(), rows.length);
        return rowsOf(weights, columns)
                .mul(rowsOf(hidden, tensors.indices(longs(rows.length, at -> rows[at]))))
                .sum(new int[] {2})
                .add(biases.take(columns));
    }

    private int blocks() {
        return layout.outputCount() / layout.blockSize();
    }

    private long[] columns() {
        return longs(
                blocks() * rows.length,
                at -> (long) (at / rows.length) * layout.blockSize() + 1 + choices[at % rows.length]);
    }

    private static NDArray rowsOf(NDArray matrix, NDArray places) {
        return Embedding.embedding(places, matrix, SparseFormat.DENSE).head();
    }

    private static long[] longs(int count, IntToLongFunction value) {
        long[] values = new long[count];
        Arrays.setAll(values, value);
        return values;
    }
}
