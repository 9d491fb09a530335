package org.nomarl.experiments.internal;

import org.jspecify.annotations.Nullable;
import org.nomarl.agents.TrainingResult;
import org.nomarl.experiments.Evaluation;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.solver.Solution;

/** What one method gave for one seed, with the solver's or the learner's own account where there is one. */
public record Outcome(
        String method,
        long seed,
        Evaluation evaluation,
        @Nullable Solution solution,
        @Nullable TrainingResult training,
        @Nullable Mixture policy) {
    public Score score() {
        return evaluation.score();
    }
}
