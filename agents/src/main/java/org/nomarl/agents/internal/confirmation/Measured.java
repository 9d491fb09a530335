package org.nomarl.agents.internal.confirmation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.PolicyCodec;
import org.nomarl.models.Score;

/** A policy with its means over fresh episodes, and the same with upper confidence bounds for its costs. */
public record Measured(Mixture policy, Score mean, Score bound) {
    public static Measured of(Verdict verdict) {
        return new Measured(
                verdict.policy(),
                verdict.estimate(),
                new Score(verdict.estimate().throughput(), verdict.costBounds()));
    }

    public void write(DataOutput out) throws IOException {
        out.writeInt(policy.components().size());
        for (Mixture.Component component : policy.components()) {
            out.writeDouble(component.weight());
            PolicyCodec.encode(out, policy.problem(), policy.history(), component.policy());
        }
        StoredScores.write(out, mean);
        Binary.write(out, bound.costs());
    }

    public static Measured read(
            DataInput in, Problem problem, History history, @Nullable NetworkFactory own, StoredScores scores)
            throws IOException {
        List<Mixture.Component> components = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            components.add(new Mixture.Component(in.readDouble(), PolicyCodec.decode(in, problem, history, own)));
        }
        Score mean = scores.read(in, problem);
        return new Measured(
                new Mixture(problem, history, components), mean, new Score(mean.throughput(), Binary.readDoubles(in)));
    }
}
