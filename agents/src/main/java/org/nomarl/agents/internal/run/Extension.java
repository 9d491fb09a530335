package org.nomarl.agents.internal.run;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.confirmation.Measured;
import org.nomarl.agents.internal.confirmation.StoredScores;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;

/**
 * A part of a run that ends with a confirmation. A run starts with number 0, and resuming with more steps adds one.
 *
 * @param stepsBefore the steps used by earlier extensions, or by an abandoned model-based attempt
 * @param curve the learning curve of the earlier extensions
 * @param confirmed the policy that the previous extension confirmed, if any
 */
record Extension(
        int number, long stepsBefore, double[] multipliers, List<RoundRecord> curve, Optional<Measured> confirmed) {
    /** The first extension's share of the risk. The rest is reserved for later extensions. */
    static final double FIRST_RISK_SHARE = 0.8;

    static Extension first(long stepsBefore) {
        return new Extension(0, stepsBefore, new double[0], List.of(), Optional.empty());
    }

    /** Returns this extension's share of the risk. The shares of all possible extensions sum to 1. */
    double riskShare() {
        return number > 0 ? (1 - FIRST_RISK_SHARE) / number / (number + 1) : FIRST_RISK_SHARE;
    }

    long seed(long ofRun) {
        return number == 0 ? ofRun : Seeds.derive(ofRun, Streams.EXTENSION, number);
    }

    void write(DataOutput out) throws IOException {
        out.writeInt(number);
        out.writeLong(stepsBefore);
        Binary.write(out, multipliers);
        RoundRecord.write(out, curve);
        out.writeBoolean(confirmed.isPresent());
        if (confirmed.isPresent()) {
            confirmed.get().write(out);
        }
    }

    static Extension read(
            DataInput in, Problem problem, History history, @Nullable NetworkFactory own, StoredScores scores)
            throws IOException {
        return new Extension(
                in.readInt(),
                in.readLong(),
                Binary.readDoubles(in),
                RoundRecord.read(in),
                in.readBoolean() ? Optional.of(Measured.read(in, problem, history, own, scores)) : Optional.empty());
    }
}
