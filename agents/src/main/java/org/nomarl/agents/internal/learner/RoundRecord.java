package org.nomarl.agents.internal.learner;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.Score;

/** One round of the learning curve. {@code estimate} scores its greedy policy; closing rounds are not searching. */
public record RoundRecord(long steps, Score estimate, double[] multipliers, double loss, boolean searching) {
    public static void write(DataOutput out, List<RoundRecord> curve) throws IOException {
        out.writeInt(curve.size());
        for (RoundRecord point : curve) {
            out.writeLong(point.steps);
            out.writeDouble(point.estimate.objective());
            Binary.write(out, point.estimate.costs());
            Binary.write(out, point.multipliers);
            out.writeDouble(point.loss);
            out.writeBoolean(point.searching);
        }
    }

    public static List<RoundRecord> read(DataInput in) throws IOException {
        List<RoundRecord> curve = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            curve.add(new RoundRecord(
                    in.readLong(),
                    new Score(in.readDouble(), Binary.readDoubles(in)),
                    Binary.readDoubles(in),
                    in.readDouble(),
                    in.readBoolean()));
        }
        return curve;
    }
}
