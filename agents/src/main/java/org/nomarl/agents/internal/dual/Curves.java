package org.nomarl.agents.internal.dual;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.nomarl.agents.CurvePoint;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.Score;

/** Learning curves as checkpoints hold them. */
public final class Curves {
    private Curves() {}

    public static void write(DataOutput out, List<CurvePoint> curve) throws IOException {
        out.writeInt(curve.size());
        for (CurvePoint point : curve) {
            out.writeLong(point.steps());
            out.writeDouble(point.estimate().throughput());
            Binary.write(out, point.estimate().outage());
            Binary.write(out, point.multipliers());
            out.writeDouble(point.loss());
            out.writeBoolean(point.searching());
        }
    }

    public static List<CurvePoint> read(DataInput in) throws IOException {
        List<CurvePoint> curve = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            curve.add(new CurvePoint(
                    in.readLong(),
                    new Score(in.readDouble(), Binary.readDoubles(in)),
                    Binary.readDoubles(in),
                    in.readDouble(),
                    in.readBoolean()));
        }
        return curve;
    }
}
