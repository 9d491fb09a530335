package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;

/**
 * The multipliers and scale that turn a factored network's outputs into Lagrangian values.
 *
 *
 * @param scale the packets that one unit of output stands for
 */
public record Valuation(Problem problem, Lagrangian prices, double scale) {
    /** The Lagrangian penalty for a unit of this user's cost, in the zone that the state shows. */
    public double penalty(UserProcess process, State state) {
        return prices.perCost(problem, process, state);
    }

    void write(DataOutput out) throws IOException {
        Binary.write(out, prices.multipliers());
        out.writeDouble(scale);
    }

    static Valuation read(DataInput in, Problem problem) throws IOException {
        double[] multipliers = Binary.readDoubles(in);
        Binary.require(multipliers.length == problem.limits().size(), "the network does not match the scenario");
        return new Valuation(problem, new Lagrangian(multipliers), in.readDouble());
    }
}
