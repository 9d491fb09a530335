package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.internal.Observation;
import org.nomarl.models.internal.PolicyCodec;

/** Plays the action that a network scores highest. */
public final class ScorePolicy extends NetworkPolicy {
    private final ActionScores scores;

    public ScorePolicy(Problem problem, ObservationEncoder encoder, FrozenNetwork network, ActionScores scores) {
        super(problem, encoder, network, scores.outputCount());
        this.scores = scores;
    }

    @Override
    int choose(Observation observation, float[] outputs, int offset) {
        return scores.actions()[scores.best(outputs, offset)];
    }

    @Override
    public void write(DataOutput out) throws IOException {
        encoder().writeKnots(out);
        Binary.write(out, scores.actions());
        out.writeDouble(scores.scale());
        Binary.write(out, scores.lagrangian().multipliers());
        network().write(out);
    }

    public static ScorePolicy read(DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        ObservationEncoder encoder =
                ObservationEncoder.literal(problem, history, ObservationEncoder.readKnots(in, problem));
        ActionScores scores = new ActionScores(
                PolicyCodec.readActions(in, problem), in.readDouble(), new Lagrangian(Binary.readDoubles(in)));
        Binary.require(
                scores.lagrangian().multipliers().length <= problem.limitCount(),
                "the network does not match the scenario");
        return new ScorePolicy(
                problem, encoder, FrozenNetwork.read(in, encoder.size(), scores.outputCount(), own), scores);
    }
}
