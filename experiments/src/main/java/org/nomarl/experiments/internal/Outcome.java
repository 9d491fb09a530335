package org.nomarl.experiments.internal;

import org.jspecify.annotations.Nullable;
import org.nomarl.agents.TrainingResult;
import org.nomarl.experiments.Evaluation;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.solver.PricedSolution;
import org.nomarl.solver.Solution;

/**
 * The result of one method for one seed, with the solver's or the learner's own result where there is one.
 *
 * @param policy null if the method gives no policy for the unchanged scenario
 * @param form how the method was carried out, where its name does not say; otherwise empty
 * @param level a learner's {@link Level}; otherwise empty
 */
public record Outcome(
        String method,
        long seed,
        Evaluation evaluation,
        @Nullable Mixture policy,
        String form,
        @Nullable Solution solution,
        @Nullable PricedSolution priced,
        @Nullable TrainingResult training,
        String level) {
    public Outcome(String method, long seed, Evaluation evaluation, @Nullable Mixture policy) {
        this(method, seed, evaluation, policy, "", null, null, null, "");
    }

    public Score score() {
        return evaluation.score();
    }
}
