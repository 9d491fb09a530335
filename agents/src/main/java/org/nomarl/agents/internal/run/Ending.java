package org.nomarl.agents.internal.run;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.confirmation.Measured;
import org.nomarl.agents.internal.confirmation.StoredScores;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.env.Problem;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;

/** An extension's verdict and the run's steps up to it. It is stored so that no extension is measured twice. */
record Ending(Verdict verdict, long steps) {
    void write(DataOutput out) throws IOException {
        Measured.of(verdict).write(out);
        out.writeBoolean(verdict.confirmed());
        out.writeLong(verdict.stepsNeeded().orElse(-1));
        out.writeUTF(verdict.advice());
        out.writeLong(steps);
    }

    static Ending read(
            DataInput in, Problem problem, History history, @Nullable NetworkFactory own, StoredScores scores)
            throws IOException {
        Measured measured = Measured.read(in, problem, history, own, scores);
        boolean confirmed = in.readBoolean();
        long needed = in.readLong();
        return new Ending(
                new Verdict(
                        confirmed,
                        measured.policy(),
                        measured.mean(),
                        measured.bound().costs(),
                        needed < 0 ? OptionalLong.empty() : OptionalLong.of(needed),
                        in.readUTF()),
                in.readLong());
    }
}
