package org.nomarl.agents.internal.run;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.confirmation.Measured;
import org.nomarl.agents.internal.dual.Curves;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;

/**
 * A stretch of a run that ends with a confirmation. Extending a run adds one.
 *
 * @param number from 0
 * @param stepsBefore those that earlier legs, or a failed trial of sharing, have used
 * @param curve that of the earlier legs
 * @param confirmed the latest policy that they confirmed
 */
record Leg(int number, long stepsBefore, double[] multipliers, List<CurvePoint> curve, Optional<Measured> confirmed) {
    /** The rest of the risk is kept for looks after an extension. */
    private static final double FIRST_LOOK = 0.8;

    static Leg first(long stepsBefore) {
        return new Leg(0, stepsBefore, new double[0], List.of(), Optional.empty());
    }

    /** The shares of all legs that there can ever be add up to 1. */
    double riskShare(boolean firstRelease) {
        return number > 0 ? (1 - FIRST_LOOK) / number / (number + 1) : firstRelease ? 1 : FIRST_LOOK;
    }

    long seed(long ofRun) {
        return number == 0 ? ofRun : Seeds.derive(ofRun, Streams.LEG, number);
    }

    void write(DataOutput out) throws IOException {
        out.writeInt(number);
        out.writeLong(stepsBefore);
        Binary.write(out, multipliers);
        Curves.write(out, curve);
        out.writeBoolean(confirmed.isPresent());
        if (confirmed.isPresent()) {
            confirmed.get().write(out);
        }
    }

    static Leg read(DataInput in, Problem problem, History history, @Nullable NetworkFactory own) throws IOException {
        return new Leg(
                in.readInt(),
                in.readLong(),
                Binary.readDoubles(in),
                Curves.read(in),
                in.readBoolean() ? Optional.of(Measured.read(in, problem, history, own)) : Optional.empty());
    }
}
