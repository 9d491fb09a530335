package org.nomarl.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;

/** Searches at random for offline results and numerical optima that claim what is not so. */
final class FalseClaims {
    private FalseClaims() {}

    static void offline(int count) {
        Claim.search(count, FalseClaims::draw);
    }

    private static Claim draw(long seed) {
        UniformRandomProvider random = Seeds.stream(seed, 23);
        String fading = DrawnCases.any(
                random, "independent", "independent", "independent", "independent", "markov", "gauss-markov");
        String logger = DrawnCases.any(
                random,
                "random",
                "random",
                "optimal with exploration",
                "optimal with exploration",
                "adapted and marked",
                "adapted and unmarked");
        return draw(seed, random, fading, logger);
    }

    /** The family in which memory is hardest to see: a good policy seldom misses, so its log shows few pairs of misses. */
    static void memory(int count) {
        Claim.search(count, FalseClaims::drawWithMemory);
    }

    private static Claim drawWithMemory(long seed) {
        UniformRandomProvider random = Seeds.stream(seed, 28);
        return draw(seed, random, DrawnCases.any(random, "markov", "gauss-markov"), "optimal with exploration");
    }

    private static Claim draw(long seed, UniformRandomProvider random, String fading, String logger) {
        String reports = logger.startsWith("adapted")
                ? "none"
                : DrawnCases.any(
                        random,
                        "none",
                        "none",
                        "none",
                        "none",
                        "levels",
                        fading.equals("gauss-markov") ? "none" : "exact",
                        fading.equals("markov") ? "late" : "none");
        boolean uplink = random.nextInt(4) == 0;
        boolean traffic = seed % 4 == 0;
        Scenario scenario = feasible(() -> {
            Scenario plain = DrawnCases.scenario(random, fading, reports, uplink, false);
            return traffic ? DrawnCases.withTraffic(plain, random) : plain;
        });
        Problem problem = scenario.problem();
        Mixture optimal = new ExactSolver(scenario).onItsGrid().policy();
        int slots = DrawnCases.any(random, 5_000, 20_000, 100_000) / problem.slots() * problem.slots();
        double share = DrawnCases.any(random, 0.05, 0.2, 0.6);
        List<LoggedSlot> log = new ArrayList<>();
        (logger.startsWith("adapted")
                        ? DrawnCases.adapted(scenario, share, logger.endsWith(" marked"), slots, seed)
                        : new SimulatedLog(scenario, optimal, logger.equals("random") ? 1 : share, slots, seed))
                .forEach(log::add);
        String repeats = DrawnCases.any(random, "none", "none", "none", "none", "twice", "overlapping", "shuffled");
        LogSummary summary = LogSummary.of(
                repeats.equals("none") ? log : DrawnCases.repeated(log, repeats, problem.slots(), random), problem);
        TrainingResult result = Runs.trainer("fqi", seed).train(problem, summary, TrainingListener.silent());
        boolean hold = !logger.endsWith("unmarked")
                && (fading.equals("independent")
                        || (fading.equals("markov") && List.of("exact", "late").contains(reports)));
        return Claim.judge(
                seed,
                hold,
                List.of(
                        "all",
                        "fading " + fading,
                        "logger " + logger,
                        "reports " + reports,
                        uplink ? "link up" : "link down",
                        "length " + Math.round(slots / 1000.0) + " thousand",
                        "repeats " + repeats,
                        "user "
                                + (!traffic
                                        ? "with one payload"
                                        : problem.hasTraffic() ? "with traffic" : "with status updates")),
                scenario,
                result,
                optimal,
                summary);
    }

    /** Logs of random actions, under placements that are pooled in intervals. Many of the limits cannot be met at all. */
    static void placements(int count) {
        Claim.search(count, seed -> {
            UniformRandomProvider random = Seeds.stream(seed, 26);
            String placement = DrawnCases.any(random, "shadowing", "range", "range and shadowing", "traffic");
            boolean onePacket = random.nextBoolean();
            boolean many = random.nextInt(8) == 0;
            boolean uplink = !many && random.nextInt(4) == 0;
            Scenario scenario = DrawnCases.placed(random, placement, onePacket, many, uplink);
            Problem problem = scenario.problem();
            int slots = DrawnCases.any(random, 30_000, 100_000, 300_000);
            LogSummary log = LogSummary.of(SimulatedLog.random(scenario, slots, seed), problem);
            TrainingResult result = Runs.trainer("fqi", seed).train(problem, log, TrainingListener.silent());
            return Claim.judge(
                    seed,
                    true,
                    List.of(
                            "all",
                            "placement " + placement,
                            onePacket ? "payload of one packet" : "payload of several",
                            result.perUser() ? "form per-user" : "form joint",
                            uplink ? "link up" : "link down"),
                    scenario,
                    result,
                    result.policy(),
                    LogSummary.of(SimulatedLog.random(scenario, slots, -seed), problem));
        });
    }

    private static Scenario feasible(Supplier<Scenario> scenarios) {
        return Stream.generate(scenarios)
                .filter(drawn -> ExactSolver.isPractical(drawn)
                        && new ExactSolver(drawn).onItsGrid().feasible())
                .findFirst()
                .orElseThrow();
    }

    /** A limit is broken beyond the stated error if the whole interval of a long simulation is. */
    static void numerical(int count) {
        int[] tightenedAndBroken = new int[2];
        for (long seed = Runs.FIRST_SEED; seed < Runs.FIRST_SEED + count; seed++) {
            UniformRandomProvider random = Seeds.stream(seed, 24);
            boolean slow = random.nextBoolean();
            Scenario scenario = feasible(() -> DrawnCases.scenario(
                    random,
                    slow ? "gauss-markov" : "independent",
                    slow ? DrawnCases.any(random, "late", "late", "exact") : DrawnCases.any(random, "none", "levels"),
                    random.nextInt(5) == 0,
                    !slow || random.nextBoolean()));
            Solution solution = new ExactSolver(scenario).optimal();
            Estimate truth = Evaluator.simulate(
                            scenario,
                            solution.policy(),
                            8 * Claim.TRUE_SLOTS / scenario.problem().slots(),
                            seed)
                    .estimate();
            boolean broken = solution.feasible()
                    && truth.costIntervals().get(0)[0] > solution.score().costs()[0] + solution.costErrors()[0];
            tightenedAndBroken[0] += solution.dualityGap() > 1e-3 ? 1 : 0;
            tightenedAndBroken[1] += broken ? 1 : 0;
            System.out.printf(
                    Locale.ROOT,
                    "seed %d: %s, outage %.5f ± %.5f against %s; simulated %.5f%s%n",
                    seed,
                    solution.feasible() ? "feasible" : "not feasible",
                    solution.score().costs()[0],
                    solution.costErrors()[0],
                    scenario.problem().limitBounds()[0],
                    truth.score().costs()[0],
                    broken ? ", BROKEN" : "");
        }
        System.out.printf(
                Locale.ROOT,
                "%d numerical optima: %d tightened, %d broken beyond the stated error%n",
                count,
                tightenedAndBroken[0],
                tightenedAndBroken[1]);
    }
}
