package org.nomarl.agents.internal.run;

import java.util.List;
import java.util.Optional;
import org.nomarl.agents.internal.confirmation.ScoredPolicies;
import org.nomarl.agents.internal.confirmation.StagedTrials;
import org.nomarl.agents.internal.confirmation.SuccessiveHalving;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.dual.RunResult;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.models.Mixture;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/** Runs only successive halving and confirmation, for candidates that were learned elsewhere. */
public final class GivenPolicies {
    private static final double FIRST_RUNG_SHARE = 0.1;
    private static final double HALVING_SHARE = 0.3;
    private static final int LANES = 4096;

    private GivenPolicies() {}

    public static RunResult confirm(
            Environment environment,
            List<Mixture> policies,
            long steps,
            double confidence,
            boolean noDropping,
            long seed) {
        Problem problem = environment.problem();
        long episodes = steps / problem.slots();
        Measurements measurements = new Measurements(new Simulator(environment, LANES), seed, () -> {});
        long each = policies.size() == 1 ? 0 : Math.max(1, (long) (FIRST_RUNG_SHARE * episodes) / policies.size());
        ScoredPolicies all = new ScoredPolicies(
                policies,
                policies.stream()
                        .map(policy -> measurements
                                .measureOnCommonDraws(policy, each, -1)
                                .posteriorMeanScore())
                        .toList());
        ScoredPolicies scored = noDropping ? all.withoutDropping() : all;
        double risk = (1 - confidence) / Math.max(1, problem.limits().size());
        long halving = (long) (HALVING_SHARE * episodes);
        double[] targets =
                new StagedTrials.Terms(episodes - measurements.episodes() - halving, risk, true).targets(problem, 1);
        MixtureProgram.Weighting first = MixtureProgram.solve(scored.scores(), targets);
        ScoredPolicies finalists = SuccessiveHalving.run(
                scored,
                measurements,
                halving,
                targets,
                first.feasible() ? first.multipliers() : new double[targets.length]);
        Verdict verdict = new StagedTrials(
                        finalists,
                        measurements,
                        new StagedTrials.Terms(episodes - measurements.episodes(), risk, true),
                        Optional.empty())
                .run(false, problem.slots() / (1 - FIRST_RUNG_SHARE - HALVING_SHARE), 0);
        return new RunResult(
                verdict, new double[0], true, measurements.episodes() * problem.slots(), List.of(), true, false);
    }
}
