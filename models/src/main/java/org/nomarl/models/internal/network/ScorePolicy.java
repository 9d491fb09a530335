package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.internal.choice.Parts;

/** The greedy policy of a network with one output per choice. */
public final class ScorePolicy extends NetworkPolicy {
    static final int TAG = 7;
    private final ActionScores scores;

    public ScorePolicy(ObservationEncoder encoder, ActionScores scores, FrozenNetwork network) {
        super(encoder, network, scores.outputCount());
        this.scores = scores;
    }

    @Override
    JointAction[] chooseAll(List<Observation> observations) {
        Parts parts = encoder().parts();
        return parts.buildAll(observations.size(), (open, partials) -> {
            float[] outputs = outputs(IntStream.range(0, open.length)
                    .mapToObj(at -> observations.get(open[at]).with(partials[at]))
                    .toList());
            int[] choices = new int[open.length];
            Arrays.setAll(
                    choices, row -> scores.best(outputs, row * scores.outputCount(), parts.offered(partials[row])));
            return choices;
        });
    }

    @Override
    void write(DataOutput out) throws IOException {
        out.writeByte(TAG);
        encoder().write(out);
        out.writeBoolean(scores.duelling());
        scores.write(out);
        network().write(out);
    }

    /** Reads the rest of a policy, after its encoder and duelling flag. */
    static ScorePolicy read(DataInput in, ObservationEncoder encoder, boolean duelling, @Nullable NetworkFactory own)
            throws IOException {
        ActionScores scores = ActionScores.read(in, encoder, duelling);
        return new ScorePolicy(encoder, scores, FrozenNetwork.read(in, encoder.size(), scores.outputCount(), own));
    }
}
