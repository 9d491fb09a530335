package org.nomarl.models;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.documents.Binary;

/** A table as its actions, after the cuts of its features if it reads any. */
final class TableCodec implements PolicyCodec {
    /** This codec, and those that the modules provide. */
    static final List<PolicyCodec> ALL = Stream.concat(
                    Stream.of(new TableCodec()),
                    ServiceLoader.load(PolicyCodec.class, PolicyCodec.class.getClassLoader()).stream()
                            .map(ServiceLoader.Provider::get))
            .toList();

    private static final int TABLE = 1;
    private static final int TABLE_WITH_FEATURES = 3;

    @Override
    public boolean write(DataOutput out, Policy policy) throws IOException {
        if (!(policy instanceof TablePolicy table)) {
            return false;
        }
        out.writeByte(table.grid().featureCount() == 0 ? TABLE : TABLE_WITH_FEATURES);
        if (table.grid().featureCount() > 0) {
            Binary.write(out, table.grid().cuts());
        }
        Binary.write(out, table.actions());
        return true;
    }

    @Override
    public Optional<Policy> read(int tag, DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        if (tag != TABLE && tag != TABLE_WITH_FEATURES) {
            return Optional.empty();
        }
        FeatureGrid grid = tag == TABLE ? FeatureGrid.none() : new FeatureGrid(List.of(Binary.readRows(in)));
        StateSpace states = new StateSpace(problem);
        int[] actions = Binary.readActions(in, TablePolicy.MISSING, problem);
        Binary.require(
                actions.length == grid.size() * states.size() * history.size()
                        && (grid.featureCount() == 0
                                || grid.featureCount() == problem.features().size()),
                "the table does not match the scenario's states");
        return Optional.of(new TablePolicy(states, grid, actions));
    }
}
