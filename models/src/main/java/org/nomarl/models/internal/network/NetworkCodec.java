package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.Policy;
import org.nomarl.models.PolicyCodec;

/** Stores network policies. Those in format versions 1 and 2 are converted as they are read. */
public final class NetworkCodec implements PolicyCodec {
    private static final int VERSION_1 = 2;
    private static final int VERSION_2_LISTED = 4;
    private static final int VERSION_2_SCORES = 5;
    private static final int VERSION_2_FEATURES = 6;

    @Override
    public boolean write(DataOutput out, Policy policy) throws IOException {
        if (policy instanceof NetworkPolicy network) {
            network.write(out);
        } else if (policy instanceof UserActor actor) {
            actor.write(out);
        }
        return policy instanceof NetworkPolicy || policy instanceof UserActor;
    }

    @Override
    public Optional<Policy> read(int tag, DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        return Optional.ofNullable(
                switch (tag) {
                    case ScorePolicy.TAG ->
                        ScorePolicy.read(in, ObservationEncoder.read(in, problem, history), in.readBoolean(), own);
                    case UserActor.TAG -> UserActor.read(in, problem, history, own);
                    case FactoredPolicy.TAG ->
                        FactoredPolicy.read(
                                in,
                                FactoredHead.read(in, ObservationEncoder.read(in, problem, history), in.readBoolean()),
                                own);
                    case VERSION_1, VERSION_2_LISTED -> readListed(in, problem, history, tag == VERSION_1, own);
                    case VERSION_2_SCORES -> {
                        double[][] knots = ObservationEncoder.readKnots(in, problem);
                        yield ScorePolicy.read(
                                in,
                                new ObservationEncoder(
                                        problem,
                                        history,
                                        Binary.readActions(in, 0, problem),
                                        ObservationEncoder.Inputs.SLACK,
                                        knots),
                                true,
                                own);
                    }
                    case VERSION_2_FEATURES -> {
                        ObservationEncoder encoder = new ObservationEncoder(
                                problem,
                                history,
                                Binary.readActions(in, 0, problem),
                                ObservationEncoder.Inputs.RULES,
                                ObservationEncoder.readKnots(in, problem));
                        yield FactoredPolicy.read(in, FactoredHead.read(in, encoder, true), own);
                    }
                    default -> null;
                });
    }

    /** Reads a network over listed actions. Version 1 had only ReLU networks, and stored their widths first. */
    private static Policy readListed(
            DataInput in, Problem problem, History history, boolean isVersion1, @Nullable NetworkFactory own)
            throws IOException {
        int[] actions = Binary.readActions(in, 0, problem);
        Architecture plain = isVersion1 ? new Architecture(Binary.readInts(in), Nonlinearity.RELU, null) : null;
        boolean factored = in.readBoolean();
        ObservationEncoder encoder =
                new ObservationEncoder(problem, history, actions, ObservationEncoder.Inputs.RULES, new double[0][]);
        FactoredHead head = new FactoredHead(
                encoder,
                in.readBoolean(),
                problem.processes().stream().mapToInt(process -> 1).toArray());
        ActionScores scores = new ActionScores(actions.length, 1, new Lagrangian(new double[0]), false);
        int outputs = factored ? head.size() : scores.outputCount();
        FrozenNetwork network = (plain != null ? plain : Architecture.read(in, own))
                .freeze(encoder.size(), outputs, Binary.readFloats(in));
        if (factored) {
            return FactoredPolicy.read(in, head, network);
        }
        // With an output per action, the valuation and shortlists do not affect the greedy choice: skip them.
        Valuation.read(in, problem);
        Shortlists.ByHistory.read(in, encoder, outputs);
        return new ScorePolicy(encoder, scores, network);
    }
}
