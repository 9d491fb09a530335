package org.nomarl.models.internal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.network.CellMenuPolicy;
import org.nomarl.models.internal.network.MenuPolicy;
import org.nomarl.models.internal.network.NetworkPolicy;
import org.nomarl.models.internal.network.ScorePolicy;

/** One deterministic policy as bytes: a network as it is, and anything else as a table. */
public final class PolicyCodec {
    private static final int TABLE = 1;
    private static final int VERSION_1_NETWORK = 2;
    private static final int GRID_TABLE = 3;
    private static final int MENU_NETWORK = 4;
    private static final int SCORE_NETWORK = 5;
    private static final int CELL_MENU_NETWORK = 6;

    private PolicyCodec() {}

    public static void write(DataOutput out, Problem problem, History history, Policy policy) throws IOException {
        if (policy instanceof NetworkPolicy network) {
            out.writeByte(
                    policy instanceof MenuPolicy
                            ? MENU_NETWORK
                            : policy instanceof CellMenuPolicy ? CELL_MENU_NETWORK : SCORE_NETWORK);
            network.write(out);
            return;
        }
        TablePolicy table = TablePolicy.of(problem, history, policy);
        FeatureGrid grid = table.grid();
        out.writeByte(grid.featureCount() == 0 ? TABLE : GRID_TABLE);
        if (grid.featureCount() > 0) {
            writeGrid(out, grid);
        }
        Binary.write(out, table.actions());
    }

    /** Weights of a user's own network can be read only with {@code own}. */
    public static Policy read(DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        return switch (in.readByte()) {
            case TABLE -> readTable(in, problem, history, FeatureGrid.none());
            case GRID_TABLE -> readTable(in, problem, history, new FeatureGrid(List.of(Binary.readRows(in))));
            case VERSION_1_NETWORK -> MenuPolicy.readVersion1(in, problem, history);
            case MENU_NETWORK -> MenuPolicy.read(in, problem, history, own);
            case SCORE_NETWORK -> ScorePolicy.read(in, problem, history, own);
            case CELL_MENU_NETWORK -> CellMenuPolicy.read(in, problem, history, own);
            default -> throw new IOException("it is neither a table nor a network");
        };
    }

    private static Policy readTable(DataInput in, Problem problem, History history, FeatureGrid grid)
            throws IOException {
        StateSpace states = new StateSpace(problem);
        int[] actions = Binary.readInts(in);
        Binary.require(
                actions.length == grid.size() * states.size() * history.size()
                        && (grid.featureCount() == 0
                                || grid.featureCount() == problem.features().size()),
                "the table does not match the scenario's states");
        checkActions(actions, TablePolicy.MISSING, problem);
        return new TablePolicy(states, grid, actions);
    }

    public static int[] readActions(DataInput in, Problem problem) throws IOException {
        int[] actions = Binary.readInts(in);
        checkActions(actions, 0, problem);
        return actions;
    }

    private static void checkActions(int[] actions, int lowest, Problem problem) throws IOException {
        Binary.require(
                actions.length > 0
                        && Arrays.stream(actions)
                                .allMatch(action -> action >= lowest
                                        && action < problem.actions().size()),
                "it names an action that the scenario does not have");
    }

    public static void writeGrid(DataOutput out, FeatureGrid grid) throws IOException {
        Binary.write(
                out,
                IntStream.range(0, grid.featureCount()).mapToObj(grid::cuts).toArray(double[][]::new));
    }
}
