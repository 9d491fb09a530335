package org.nomarl.agents.internal.confirmation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.Score;

/** The layout of a score in each version of the checkpoint format. */
public enum StoredScores {
    WHOLE,
    /** Version 3. */
    WITHOUT_UNSERVED,
    /** Versions 1 and 2, which have only the throughput and the outages. */
    WITHOUT_USAGE;

    static void write(DataOutput out, Score score) throws IOException {
        out.writeDouble(score.objective());
        Binary.write(out, score.costs());
        Binary.write(out, score.throughputs());
        out.writeDouble(score.energyJoules());
        Binary.write(out, score.unserved());
    }

    Score read(DataInput in, Problem problem) throws IOException {
        Score score = Score.of(problem, in.readDouble(), Binary.readDoubles(in));
        score = this == WITHOUT_USAGE ? score : score.withUsage(Binary.readDoubles(in), in.readDouble());
        return this == WHOLE ? score.withUnserved(Binary.readDoubles(in)) : score;
    }
}
