package org.nomarl.agents;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Binary;

/**
 * One round of a learning curve.
 *
 * @param steps the slots simulated so far; offline, the round's number
 * @param estimate the learner's own estimate of its greedy policy
 * @param searching false in the closing rounds, which only make safer and bolder candidates
 */
public record CurvePoint(long steps, Score estimate, double[] multipliers, double loss, boolean searching) {

    void write(DataOutput out) throws IOException {
        out.writeLong(steps);
        out.writeDouble(estimate.throughput());
        Binary.write(out, estimate.outage());
        Binary.write(out, multipliers);
        out.writeDouble(loss);
        out.writeBoolean(searching);
    }

    static CurvePoint read(DataInput in) throws IOException {
        return new CurvePoint(
                in.readLong(),
                new Score(in.readDouble(), Binary.readDoubles(in)),
                Binary.readDoubles(in),
                in.readDouble(),
                in.readBoolean());
    }
}
