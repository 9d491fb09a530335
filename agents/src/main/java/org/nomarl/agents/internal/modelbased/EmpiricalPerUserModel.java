package org.nomarl.agents.internal.modelbased;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;
import org.nomarl.models.FeatureGrid;
import org.nomarl.planning.internal.model.ChainRule;
import org.nomarl.planning.internal.relaxation.PerUserModel;
import org.nomarl.planning.internal.relaxation.UserChain;

/** Presents the counted model user by user, as the Lagrangian relaxation needs it. */
record EmpiricalPerUserModel(AckCounts counts, EmpiricalModel model) implements PerUserModel {
    /** A nominal lower bound on an uplink's error probabilities. The estimates come from {@link #patterns}. */
    private static final double LEAST_MISS = 1e-4;

    @Override
    public Problem problem() {
        return counts.problem();
    }

    @Override
    public FeatureGrid grid() {
        return counts.contexts().grid();
    }

    @Override
    public List<UserChain> chains() {
        return IntStream.range(0, problem().users().size())
                .mapToObj(user -> {
                    double[] visits = Arrays.stream(counts.of(user).moves)
                            .mapToDouble(row -> StatUtils.sum(row) + 1e-9)
                            .toArray();
                    return new UserChain(
                            model.moves(user),
                            MathArrays.normalizeArray(visits, 1),
                            !problem().isUplink() && model.isReportedLate(user),
                            visits.length);
                })
                .toList();
    }

    @Override
    public double[] shown(int[] contexts) {
        return counts.contexts().shown(contexts);
    }

    @Override
    public int service(Signal signal) {
        return counts.contexts().service(signal);
    }

    @Override
    public double[] misses(Signal signal, int context) {
        return problem().isUplink() ? new double[] {LEAST_MISS} : model.misses(signal, 0, context);
    }

    /** Treats signals as independent, since an index policy needs only each signal's marginal probability. */
    @Override
    public BiFunction<Transmission, int[], double[]> patterns() {
        return (sent, contexts) -> ChainRule.patterns(
                sent, (signal, earlier, heard) -> 1 - model.deliveries(signal, user -> contexts[user], 1)[0]);
    }
}
