package org.nomarl.models;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.documents.Binary;

/** Stores a {@link TablePolicy}: its feature cuts and its list of joint actions, if it has them, then its entries. */
final class TableCodec implements PolicyCodec {
    /** This codec, and those that the modules provide. */
    static final List<PolicyCodec> ALL = Stream.concat(
                    Stream.of(new TableCodec()),
                    ServiceLoader.load(PolicyCodec.class, PolicyCodec.class.getClassLoader()).stream()
                            .map(ServiceLoader.Provider::get))
            .toList();

    private static final int TABLE = 1;
    private static final int TABLE_WITH_FEATURES = 3;
    private static final int TABLE_WITH_LIST = 9;

    @Override
    public boolean write(DataOutput out, Policy policy) throws IOException {
        if (!(policy instanceof TablePolicy table)) {
            return false;
        }
        int tag = !table.listed().isEmpty()
                ? TABLE_WITH_LIST
                : table.grid().featureCount() == 0 ? TABLE : TABLE_WITH_FEATURES;
        out.writeByte(tag);
        if (tag != TABLE) {
            Binary.write(out, table.grid().cuts());
        }
        if (tag == TABLE_WITH_LIST) {
            out.writeInt(table.listed().size());
            for (JointAction action : table.listed()) {
                Binary.write(out, action.numbers());
            }
        }
        Binary.write(out, table.actions());
        return true;
    }

    @Override
    public Optional<Policy> read(int tag, DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        if (tag != TABLE && tag != TABLE_WITH_FEATURES && tag != TABLE_WITH_LIST) {
            return Optional.empty();
        }
        FeatureGrid grid = tag == TABLE ? FeatureGrid.none() : new FeatureGrid(List.of(Binary.readRows(in)));
        StateSpace states = new StateSpace(problem);
        List<JointAction> listed = new ArrayList<>();
        for (int left = tag == TABLE_WITH_LIST ? in.readInt() : 0; left > 0; left--) {
            int[] numbers = Binary.readInts(in);
            Binary.require(
                    Arrays.stream(numbers).allMatch(number -> number >= 0 && number < problem.actionCount()),
                    "its actions do not match the scenario");
            listed.add(problem.jointAction(numbers));
        }
        int[] actions = Binary.readInts(in);
        int most = listed.isEmpty() ? problem.actionCount() : listed.size();
        Binary.require(
                Arrays.stream(actions).allMatch(entry -> entry >= TablePolicy.MISSING && entry < most),
                "its actions do not match the scenario");
        Binary.require(
                actions.length == grid.size() * states.size() * history.size()
                        && (grid.featureCount() == 0
                                || grid.featureCount() == problem.features().size()),
                "the table does not match the scenario's states");
        return Optional.of(new TablePolicy(states, grid, actions, listed));
    }
}
