package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Limit;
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
    /** The Lagrangian penalty for this user's outage, in the zone that the state shows. */
    double penalty(UserProcess process, State state) {
        List<Limit> limits = problem.limits();
        double penalty = 0;
        // A user's outage limits are adjacent, and start no earlier than its process's index.
        for (int at = process.index(); at < limits.size() && limits.get(at).user() <= process.user(); at++) {
            penalty += prices.charge(at, limits.get(at).ofOutage(process.user(), state));
        }
        return penalty;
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
