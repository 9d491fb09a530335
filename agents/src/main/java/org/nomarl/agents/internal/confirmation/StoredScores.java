package org.nomarl.agents.internal.confirmation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.Score;

/** How checkpoints hold a score. Those before version 3 had only the throughput and the outages. */
public enum StoredScores {
    WHOLE,
    WITHOUT_USAGE;

    static void write(DataOutput out, Score score) throws IOException {
        out.writeDouble(score.throughput());
        Binary.write(out, score.costs());
        Binary.write(out, score.throughputs());
        out.writeDouble(score.energyJoules());
    }

    Score read(DataInput in, Problem problem) throws IOException {
        Score score = Score.of(problem, in.readDouble(), Binary.readDoubles(in));
        return this == WHOLE ? score.withUsage(Binary.readDoubles(in), in.readDouble()) : score;
    }
}
