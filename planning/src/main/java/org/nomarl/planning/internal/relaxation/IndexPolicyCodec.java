package org.nomarl.planning.internal.relaxation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.Policy;
import org.nomarl.models.PolicyCodec;
import org.nomarl.models.internal.choice.TransmissionCatalog;
import org.nomarl.models.internal.choice.TransmissionTable;
import org.nomarl.models.internal.choice.UserContexts;

/** Stores an index policy with its catalog and marginal values, so that it plays without a model of the channel. */
public final class IndexPolicyCodec implements PolicyCodec {
    private static final int TAG = 10;
    private static final int TAG_WITH_SWAPS = 14;
    private static final int TAG_WITH_TIE_BREAK = 15;

    @Override
    public boolean write(DataOutput out, Policy policy) throws IOException {
        if (!(policy instanceof IndexPolicy stored)) {
            return false;
        }
        if (stored.tieBreak() > 0) {
            out.writeByte(TAG_WITH_TIE_BREAK);
            out.writeDouble(stored.tieBreak());
        } else {
            out.writeByte(stored.swaps() ? TAG_WITH_SWAPS : TAG);
        }
        Binary.write(out, stored.contexts().grid().cuts());
        Binary.write(out, stored.catalog().firstService());
        out.writeInt(stored.catalog().groups().size());
        for (TransmissionCatalog.UserGroup group : stored.catalog().groups()) {
            Binary.write(out, group.users());
            out.writeInt(group.tables().length);
            for (TransmissionTable table : group.tables()) {
                Binary.write(out, table.numbers());
                Binary.write(out, table.powers());
                Binary.write(out, table.services());
                Binary.write(out, table.shares());
            }
        }
        Binary.write(out, stored.earnings());
        out.writeDouble(stored.powerPrice());
        Binary.write(out, new int[] {stored.silence(), stored.priceScales().length, stored.priceScales()[0].length});
        Binary.write(out, stored.parts());
        Binary.write(out, stored.classes());
        for (IndexPolicy.PriceScale[] region : stored.priceScales()) {
            for (IndexPolicy.PriceScale scale : region) {
                Binary.write(out, scale.supply());
                write(out, scale.payments());
                write(out, scale.marginalValues());
            }
        }
        return true;
    }

    private static void write(DataOutput out, float[][][] tables) throws IOException {
        for (float[][] ofUser : tables) {
            for (float[] ofSlot : ofUser) {
                Binary.write(out, ofSlot);
            }
        }
    }

    private static float[][][] tables(DataInput in, Problem problem) throws IOException {
        float[][][] tables = new float[problem.processes().size()][problem.slots() + 1][];
        for (float[][] ofUser : tables) {
            for (int left = 0; left < ofUser.length; left++) {
                ofUser[left] = Binary.readFloats(in);
            }
        }
        return tables;
    }

    @Override
    public Optional<Policy> read(int tag, DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        if (tag != TAG && tag != TAG_WITH_SWAPS && tag != TAG_WITH_TIE_BREAK) {
            return Optional.empty();
        }
        double tieBreak = tag == TAG_WITH_TIE_BREAK ? in.readDouble() : 0;
        FeatureGrid grid = new FeatureGrid(List.of(Binary.readRows(in)));
        Binary.require(grid.featureCount() == problem.features().size(), "it reads other features than it lists");
        UserContexts contexts = new UserContexts(problem, grid, History.none());
        TransmissionCatalog catalog = catalog(in, problem, contexts);
        double[][] earnings = Binary.readRows(in);
        double powerPrice = in.readDouble();
        int[] sizes = Binary.readInts(in);
        int[] parts = Binary.readInts(in);
        int[] classes = Binary.readInts(in);
        Binary.require(
                sizes.length == 3
                        && parts.length == problem.users().size()
                        && sizes[2] > 0
                        && sizes[1] > 0
                        && sizes[1] == Arrays.stream(parts).reduce(1, (product, count) -> product * count),
                "the plan does not match the scenario");
        List<IndexPolicy.PriceScale> scales = new ArrayList<>();
        while (scales.size() < (long) sizes[1] * sizes[2]) {
            scales.add(new IndexPolicy.PriceScale(Binary.readDoubles(in), tables(in, problem), tables(in, problem)));
        }
        IndexPolicy stored = new IndexPolicy(
                catalog,
                contexts,
                earnings,
                powerPrice,
                parts,
                classes,
                IntStream.range(0, sizes[1])
                        .mapToObj(region -> scales.subList(region * sizes[2], (region + 1) * sizes[2])
                                .toArray(IndexPolicy.PriceScale[]::new))
                        .toArray(IndexPolicy.PriceScale[][]::new),
                sizes[0],
                tag != TAG,
                tieBreak);
        Binary.require(stored.fits(), "the plan does not match the scenario");
        return Optional.of(stored);
    }

    private static TransmissionCatalog catalog(DataInput in, Problem problem, UserContexts contexts)
            throws IOException {
        int[] firstService = Binary.readInts(in);
        List<TransmissionCatalog.UserGroup> groups = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            int[] users = Binary.readInts(in);
            List<TransmissionTable> tables = new ArrayList<>();
            for (int count = in.readInt(); count > 0; count--) {
                tables.add(new TransmissionTable(
                        Binary.readInts(in), Binary.readFloats(in), Binary.readInts(in), Binary.readFloats(in)));
            }
            groups.add(new TransmissionCatalog.UserGroup(
                    Arrays.stream(users).mapToLong(user -> 1L << user).sum(),
                    users,
                    tables.toArray(TransmissionTable[]::new)));
        }
        return new TransmissionCatalog(
                problem,
                groups,
                firstService,
                IntStream.range(0, problem.users().size()).map(contexts::count).toArray());
    }
}
