package org.nomarl.experiments.internal;

import java.util.Arrays;
import java.util.List;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.experiments.Evaluator;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.mixing.MixtureProgram;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.LinkAdaptation;

/** Tuning with a knob, which is set by scoring on the true channel, as their user would. */
final class Tuning {
    private static final double[] MARGINS_DB = {0, 2, 4, 6, 9, 12, 16, 22};
    private static final int[] SPARE_SLOTS = {1, 3, Integer.MAX_VALUE};
    private static final double[] PRICE_FACTORS = {0.5, 1, 1.5, 2.5, 4, 8, 20, 100, 1000};

    private Tuning() {}

    static Mixture linkAdaptation(Scenario scenario, long episodes, long seed) {
        return bestMixture(
                scenario,
                Arrays.stream(MARGINS_DB)
                        .boxed()
                        .flatMap(margin -> Arrays.stream(SPARE_SLOTS)
                                .mapToObj(spare ->
                                        Mixture.of(scenario.problem(), new LinkAdaptation(scenario, margin, spare))))
                        .toList(),
                episodes / 16,
                seed);
    }

    /** Where fading has memory: plans for independent fading at several prices of an outage. */
    static Mixture withoutReports(Scenario scenario, long episodes, long seed) {
        ExactSolver solver = new ExactSolver(scenario.withReports(null));
        double[] prices = solver.optimal().multipliers();
        return bestMixture(
                scenario,
                Arrays.stream(PRICE_FACTORS)
                        .mapToObj(factor -> solver.policyAt(Arrays.stream(prices)
                                .map(price -> factor * Math.max(1, price))
                                .toArray()))
                        .toList(),
                episodes / 4,
                seed);
    }

    /** Simulated outages count at the upper ends of their intervals, and on other episodes than the final score. */
    private static Mixture bestMixture(Scenario scenario, List<Mixture> candidates, long episodes, long seed) {
        List<Score> scores = candidates.stream()
                .map(policy -> Evaluator.evaluate(scenario, policy, Math.max(2, episodes), Seeds.derive(seed, 1))
                        .estimate())
                .map(Verdicts::atUpperEnds)
                .toList();
        return Mixture.blend(
                candidates,
                MixtureProgram.solve(scores, scenario.problem().limitBounds()).weights());
    }
}
