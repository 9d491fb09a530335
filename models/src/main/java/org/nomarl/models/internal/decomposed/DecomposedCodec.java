package org.nomarl.models.internal.decomposed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.Policy;
import org.nomarl.models.PolicyCodec;

/** Stores a {@link GreedyMatching} as the tables of its Q-function. */
public final class DecomposedCodec implements PolicyCodec {
    private static final int TAG = 13;

    @Override
    public boolean write(DataOutput out, Policy policy) throws IOException {
        if (!(policy instanceof GreedyMatching greedy)) {
            return false;
        }
        out.writeByte(TAG);
        Binary.write(out, greedy.q().layout().contexts().grid().cuts());
        out.writeDouble(greedy.q().layout().rewardScale());
        greedy.q().write(out);
        return true;
    }

    @Override
    public Optional<Policy> read(int tag, DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        if (tag != TAG) {
            return Optional.empty();
        }
        FeatureGrid grid = new FeatureGrid(List.of(Binary.readRows(in)));
        Binary.require(grid.featureCount() == problem.features().size(), "it reads other features than it lists");
        return Optional.of(new GreedyMatching(DecomposedQ.read(in, new Layout(problem, grid, in.readDouble()))));
    }
}
