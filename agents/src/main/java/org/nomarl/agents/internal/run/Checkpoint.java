package org.nomarl.agents.internal.run;

import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.nomarl.agents.internal.confirmation.StoredScores;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.internal.play.Tally;

/**
 * Everything that a run needs in order to resume.
 *
 * @param riskSpent whether a finished extension, begun by release 0.1.0, reserved no risk for later ones
 * @param tallies the measurements that the current extension has made
 * @param loop writes the curve, the candidates and the learner, as {@link PrimalDual#save} does
 */
record Checkpoint(
        boolean riskSpent,
        Knowledge knowledge,
        Extension extension,
        Optional<Ending> ending,
        List<Tally> tallies,
        Binary.Writing loop) {
    void write(DataOutput out) throws IOException {
        out.writeBoolean(riskSpent);
        knowledge.write(out);
        extension.write(out);
        out.writeBoolean(ending.isPresent());
        if (ending.isPresent()) {
            ending.get().write(out);
        }
        out.writeInt(tallies.size());
        for (Tally tally : tallies) {
            tally.write(out);
        }
        loop.to(out);
    }

    static Checkpoint read(DataInputStream in, RunSetup run) throws IOException {
        boolean riskSpent = in.readBoolean();
        Knowledge knowledge = Knowledge.read(in, run);
        Extension extension = Extension.read(
                in, run.problem(), knowledge.history(), run.config().network(), StoredScores.WHOLE);
        Optional<Ending> ending = in.readBoolean()
                ? Optional.of(Ending.read(
                        in, run.problem(), knowledge.history(), run.config().network(), StoredScores.WHOLE))
                : Optional.empty();
        List<Tally> tallies = readTallies(in, run.problem());
        byte[] loop = in.readAllBytes();
        return new Checkpoint(riskSpent, knowledge, extension, ending, tallies, out -> out.write(loop));
    }

    private static List<Tally> readTallies(DataInput in, Problem problem) throws IOException {
        List<Tally> tallies = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            tallies.add(Tally.read(in, problem));
        }
        return tallies;
    }
}
