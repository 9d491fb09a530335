package org.nomarl.models.internal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.network.NetworkPolicy;

/** One deterministic policy as bytes: a network as it is, and anything else as a table. */
public final class PolicyCodec {
    private static final int TABLE = 1;
    private static final int NETWORK = 2;

    private PolicyCodec() {}

    public static void write(DataOutput out, Problem problem, History history, Policy policy) throws IOException {
        if (policy instanceof NetworkPolicy network) {
            out.writeByte(NETWORK);
            network.write(out);
        } else {
            out.writeByte(TABLE);
            Binary.write(out, TablePolicy.of(problem, history, policy).actions());
        }
    }

    public static Policy read(DataInput in, Problem problem, History history) throws IOException {
        int kind = in.readByte();
        if (kind == NETWORK) {
            return NetworkPolicy.read(in, problem, history);
        }
        Binary.require(kind == TABLE, "it is neither a table nor a network");
        StateSpace states = new StateSpace(problem);
        int[] actions = Binary.readInts(in);
        Binary.require(
                actions.length == (long) states.size() * history.size(),
                "the table does not match the scenario's states");
        checkActions(actions, TablePolicy.MISSING, problem);
        return new TablePolicy(states, actions);
    }

    public static void checkActions(int[] actions, int lowest, Problem problem) throws IOException {
        Binary.require(
                actions.length > 0
                        && Arrays.stream(actions)
                                .allMatch(action -> action >= lowest
                                        && action < problem.actions().size()),
                "it names an action that the scenario does not have");
    }
}
