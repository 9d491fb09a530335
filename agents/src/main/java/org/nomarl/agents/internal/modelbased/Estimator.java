package org.nomarl.agents.internal.modelbased;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.pass.ForwardPass;

/** Scores policies by the forward pass over the counted model. */
public final class Estimator {
    /** A width caps the states per slot. Beyond it, the forward pass follows an unbiased sample of the states. */
    private static final int QUICK_WIDTH = 1024;

    private static final int THOROUGH_WIDTH = 4096;
    private static final int ROUGH_WIDTH = 128;

    private final AckCounts counts;
    private final AckModel model;

    /** Keeps the counts, which must not change while the estimator is in use. */
    public Estimator(AckCounts counts) {
        this.counts = counts;
        model = EmpiricalModel.plain(counts).model();
    }

    public Score quickly(Policy policy) {
        return ForwardPass.score(policy, model, QUICK_WIDTH, null);
    }

    public Score thoroughly(Policy policy) {
        return ForwardPass.score(policy, model, THOROUGH_WIDTH, null)
                .withUnserved(unserved(Mixture.of(model.problem(), model.history(), policy)));
    }

    public double[] unserved(Mixture policy) {
        return ForwardPass.unserved(policy, model, QUICK_WIDTH);
    }

    public void visit(Mixture policy, ForwardPass.Visitor visitor) {
        ForwardPass.score(policy, model, QUICK_WIDTH, visitor);
    }

    /** Returns a scorer over {@code draws} posterior samples of the model; over none with features, to save time. */
    public Function<Policy, List<Score>> redrawn(int draws, UniformRandomProvider random) {
        List<AckModel> drawn = Stream.generate(
                        () -> new EmpiricalModel(counts, Weighting.drawn(Weighting.PRIOR, 1, random)).model())
                .limit(counts.hasFeatures() ? 0 : draws)
                .toList();
        return policy ->
                drawn.stream().map(new ForwardPass(policy, ROUGH_WIDTH)::score).toList();
    }
}
