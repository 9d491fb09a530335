package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.nomarl.models.NetworkFactory;

/** Plays the action that a network with an output per action scores highest. */
public final class ScorePolicy extends NetworkPolicy {
    static final int TAG = 7;

    private final ActionScores scores;

    public ScorePolicy(ObservationEncoder encoder, ActionScores scores, FrozenNetwork network) {
        super(encoder, network, scores.outputCount());
        this.scores = scores;
    }

    @Override
    int choose(Observation observation, float[] outputs, int offset) {
        return encoder().actions()[scores.best(outputs, offset)];
    }

    @Override
    void write(DataOutput out) throws IOException {
        out.writeByte(TAG);
        encoder().write(out);
        out.writeBoolean(scores.duelling());
        scores.write(out);
        network().write(out);
    }

    /** What follows the encoder and whether it is duelling. */
    static ScorePolicy read(DataInput in, ObservationEncoder encoder, boolean duelling, @Nullable NetworkFactory own)
            throws IOException {
        ActionScores scores = ActionScores.read(in, encoder, duelling);
        return new ScorePolicy(encoder, scores, FrozenNetwork.read(in, encoder.size(), scores.outputCount(), own));
    }
}
