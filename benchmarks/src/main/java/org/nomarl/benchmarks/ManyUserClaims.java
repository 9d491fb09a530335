package org.nomarl.benchmarks;

import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.models.Mixture;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.PricedSolver;

/** Draws for the search for false claims that are too large for a joint table, so that the per-user bounds are tried. */
final class ManyUserClaims {
    /** The scored policy need not be a good one. */
    private static final double PLANS_EFFORT = 0.05;

    private ManyUserClaims() {}

    static Claim draw(long seed) {
        UniformRandomProvider random = Seeds.stream(seed, 25);
        String fading = DrawnCases.any(random, "independent", "independent", "independent", "independent", "markov");
        String logger = DrawnCases.any(
                random,
                "random",
                "random",
                "random",
                "planned with exploration",
                "planned with exploration",
                "adapted and marked",
                "adapted and unmarked");
        boolean adapted = logger.startsWith("adapted");
        boolean reports = !adapted && fading.equals("independent") && random.nextInt(5) == 0;
        boolean uplink = random.nextInt(4) == 0;
        Json document = RandomCells.draw(
                random,
                random.nextInt(7, 15),
                adapted ? 1 : random.nextInt(1, 4),
                uplink,
                DrawnCases.law(random, fading));
        if (reports) {
            document.put("reports", Map.of("delay", 0, "snrThresholdsDb", List.of(15, 25)));
        }
        Scenario scenario = RandomCells.scenario(document.toString());
        Problem problem = scenario.problem();
        int length = DrawnCases.any(random, 100_000, 500_000, 2_000_000);
        int slots = length / problem.slots() * problem.slots();
        double share = DrawnCases.any(random, 0.2, 0.6);
        Mixture plan = new PricedSolver(scenario, ActionFilter.all(), PLANS_EFFORT, seed)
                .plan()
                .policy();
        LogSummary log = LogSummary.of(
                adapted
                        ? DrawnCases.adapted(scenario, share, logger.endsWith(" marked"), slots, seed)
                        : new SimulatedLog(scenario, plan, logger.equals("random") ? 1 : share, slots, seed),
                problem);
        return Claim.judge(
                seed,
                fading.equals("independent") && !logger.endsWith("unmarked"),
                List.of(
                        "all",
                        "fading " + fading,
                        "logger " + logger,
                        reports ? "reports levels" : "reports none",
                        uplink ? "link up" : "link down",
                        "length " + length / 1000 + " thousand"),
                scenario,
                Runs.trainer("fqi", seed).train(problem, log, TrainingListener.silent()),
                plan,
                log);
    }
}
