package org.nomarl.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.experiments.internal.Parallel;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Mixture;
import org.nomarl.solver.ExactSolver;

/** Trains {@code fqi} on logs of many kinds, and scores it on the true channel. */
final class LogFigures {

    private static final Scenario ROAD = Scenarios.example("road");

    private static final int CALIBRATION_RUNS = 800;

    private LogFigures() {}

    static void promise(int logs) {
        Mixture optimal = new ExactSolver(ROAD).optimal().policy();
        kind("uniform", ROAD, logs, seed -> SimulatedLog.random(ROAD, 100_000, seed));
        kind(
                "a good policy with 30% exploration",
                ROAD, logs, seed -> new SimulatedLog(ROAD, optimal, 0.3, 100_000, seed));
        kind("near ties", nearTies(), logs, seed -> SimulatedLog.random(nearTies(), 100_000, seed));
        kind(
                "short, paper",
                Scenarios.example("paper"),
                logs,
                seed -> SimulatedLog.random(Scenarios.example("paper"), 100_000, seed));
        kind("half adapted, and marked", ROAD, logs, seed -> adapted(0.5, true, 200_000, seed));
        kind(
                "with reports",
                Scenarios.example("cqi"),
                logs,
                seed -> SimulatedLog.random(Scenarios.example("cqi"), 100_000, seed));
        Scenario hidden = Scenarios.example("bursts").withReports(null);
        kind("with memory", hidden, logs, seed -> SimulatedLog.random(hidden, 100_000, seed));
    }

    static void warnings() {
        for (double share : new double[] {0, 0.3, 0.6, 0.9, 1}) {
            int logs = share == 0 ? 1000 : 50;
            System.out.printf(
                    Locale.ROOT,
                    "unmarked, %.0f%% adapted: %d of %d logs warned of%n",
                    100 * share,
                    LongStream.range(Runs.FIRST_SEED, Runs.FIRST_SEED + logs)
                            .parallel()
                            .filter(seed -> !LogSummary.of(adapted(share, false, 100_000, seed), ROAD.problem())
                                    .warnings()
                                    .isEmpty())
                            .count(),
                    logs);
        }
    }

    static void longLogs() {
        kind("2 million slots, 60% adapted and marked", ROAD, 10, seed -> adapted(0.6, true, 2_000_000, seed));
        Runs.example("cqi", Runs.method("fqi", "steps", 2_000_000), 5);
        Runs.scenarios(
                "road with unquantised reports",
                seed -> ROAD.withReports(Reports.unquantised(0)),
                Runs.method("fqi", "steps", 2_000_000),
                5);
    }

    private static void kind(String label, Scenario scenario, int logs, LongFunction<Iterable<LoggedSlot>> log) {
        Runs.measure(
                label,
                logs,
                seed -> Runs.scored(
                        scenario,
                        Runs.trainer("fqi", seed)
                                .train(
                                        scenario.problem(),
                                        LogSummary.of(log.apply(seed), scenario.problem()),
                                        TrainingListener.silent())));
    }

    /** One slot, and 51 splits that all just break the limit, so that every confirmation is wrong. */
    static Scenario nearTies() {
        Problem problem = new Problem(
                1,
                List.of(User.reliable(1, 0.02, List.of(1)), User.throughput(List.of(1))),
                2,
                IntStream.range(0, 51)
                        .mapToObj(step -> List.of(0.79377 - step * 1e-6, 0.20623 + step * 1e-6))
                        .toList());
        return ROAD.withProblem(problem).withGains(3e-8, 3e-8);
    }

    private static List<LoggedSlot> adapted(double share, boolean marked, int slots, long seed) {
        return DrawnCases.adapted(ROAD, 1 - share, marked, slots, seed);
    }

    /** How far the true outage lies from the estimate, in margins of the bound. At a confidence of 0.99, it may pass 1 in one run of a hundred. */
    static void calibration() {
        Scenario paper = Scenarios.example("paper");
        double optimum = new ExactSolver(paper).optimal().score().throughput();
        String agent = "fqi";
        int runs = CALIBRATION_RUNS;
        DescriptiveStatistics margins = new DescriptiveStatistics();
        DescriptiveStatistics shares = new DescriptiveStatistics();
        Parallel.map(
                        LongStream.range(Runs.FIRST_SEED, Runs.FIRST_SEED + runs)
                                .boxed()
                                .toList(),
                        Runtime.getRuntime().availableProcessors(),
                        seed -> Method.named(agent).run(paper, seed, 2, TrainingListener.silent()))
                .forEach(run -> {
                    TrainingResult result = requireNonNull(run.training());
                    margins.addValue((run.score().outage()[0]
                                    - result.estimate().outage()[0])
                            / (result.outageBounds()[0] - result.estimate().outage()[0]));
                    shares.addValue(100 * run.score().throughput() / optimum);
                });
        System.out.printf(
                Locale.ROOT,
                "paper, %s: %d of %d broke the limit; errors have a mean of %.3f margins and a deviation of %.3f; median %.2f%%, lowest %.2f%n",
                agent,
                Arrays.stream(margins.getValues())
                        .filter(error -> error > 1.002)
                        .count(),
                runs,
                margins.getMean(),
                margins.getStandardDeviation(),
                shares.getPercentile(50),
                shares.getMin());
    }
}
