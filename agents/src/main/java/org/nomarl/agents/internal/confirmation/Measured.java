package org.nomarl.agents.internal.confirmation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.GivingUp;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.Policy;
import org.nomarl.models.PolicyCodec;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.certification.Trial;

/** A policy with its mean score on fresh episodes, and that score with upper confidence bounds as its costs. */
public record Measured(Mixture policy, Score mean, Score bound) {
    public static Measured of(Verdict verdict) {
        return new Measured(
                verdict.policy(),
                verdict.estimate(),
                new Score(verdict.estimate().objective(), verdict.costBounds()));
    }

    /** Converts this measurement to a trial that a later confirmation can {@link Certifier#adopt adopt}. */
    public Trial asTrial() {
        return Trial.of(policy, mean, bound.costs(), 0);
    }

    public void write(DataOutput out) throws IOException {
        out.writeInt(policy.components().size());
        List<Policy> bases = policy.components().stream()
                .map(part -> GivingUp.baseOf(part.policy()))
                .toList();
        for (int at = 0; at < bases.size(); at++) {
            out.writeDouble(policy.components().get(at).weight());
            out.writeInt(bases.indexOf(bases.get(at)));
            if (bases.indexOf(bases.get(at)) == at) {
                PolicyCodec.encode(out, policy.problem(), policy.history(), bases.get(at));
            }
            Binary.write(
                    out,
                    GivingUp.limitsOf(policy.components().get(at).policy()).stream()
                            .mapToInt(limit -> limit)
                            .toArray());
        }
        StoredScores.write(out, mean);
        Binary.write(out, bound.costs());
    }

    public static Measured read(
            DataInput in, Problem problem, History history, @Nullable NetworkFactory own, StoredScores scores)
            throws IOException {
        List<Mixture.Component> components = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            double weight = in.readDouble();
            int first = scores != StoredScores.WITHOUT_USAGE ? in.readInt() : components.size();
            Policy base = first < components.size()
                    ? GivingUp.baseOf(components.get(first).policy())
                    : PolicyCodec.decode(in, problem, history, own);
            int[] givenUp = scores != StoredScores.WITHOUT_USAGE ? Binary.readInts(in) : new int[0];
            components.add(new Mixture.Component(
                    weight,
                    givenUp.length == 0
                            ? base
                            : new GivingUp(
                                    problem,
                                    base,
                                    Arrays.stream(givenUp).boxed().toList())));
        }
        Score mean = scores.read(in, problem);
        return new Measured(
                new Mixture(problem, history, components), mean, new Score(mean.objective(), Binary.readDoubles(in)));
    }
}
