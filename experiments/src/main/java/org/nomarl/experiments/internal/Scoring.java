package org.nomarl.experiments.internal;

import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.Evaluator;
import org.nomarl.models.Mixture;

/** A policy's score on the true channel, overall and by distance. */
public record Scoring(Evaluation evaluation, DistanceTable places) {
    public static Scoring of(Scenario scenario, Mixture policy, long episodes, long seed, boolean simulate) {
        return new Scoring(
                Evaluator.timed(scenario, policy, episodes, seed, simulate),
                DistanceTable.of(scenario, policy, episodes, seed));
    }

    public Json json(Problem problem) {
        return places.addTo(Verdicts.json(evaluation, problem));
    }
}
