package org.nomarl.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Node;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.experiments.internal.Method;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.Parallel;
import org.nomarl.models.Estimate;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;

/** Trains with default settings, scores on the true channel, and prints a line per experiment. */
public final class LearningFigures {
    /** Well away from the seeds that tests and examples use. */
    private static final long FIRST_SEED = 1001;

    private static final long EPISODES = 400_000;
    private static final long MILLION = 1_000_000;

    private LearningFigures() {}

    public static void main(String[] arguments) {
        for (String part :
                arguments.length == 0 ? List.of("online", "many", "memory", "offline") : List.of(arguments)) {
            switch (part) {
                case "online" -> online();
                case "many" -> many();
                case "memory" -> memory();
                case "offline" -> offline();
                default -> throw new IllegalArgumentException("unknown part " + part);
            }
        }
    }

    private static void online() {
        for (String name : List.of("paper", "road")) {
            example(name, "q-learning", 20, MILLION);
            example(name, "dqn", 10, MILLION);
        }
        example("paper", "q-learning", 20, 100_000);
        LongFunction<Scenario> random = seed -> TwoUsers.random(seed % 10);
        measure("ten random scenarios", random, method("q-learning", MILLION), 200);
        measure("ten random scenarios", random, method("dqn", MILLION), 10);
    }

    private static void many() {
        example("three", "q-learning", 5, 5 * MILLION);
        example("three", "dqn", 5, 5 * MILLION);
        example("platoon", "q-learning", 5, 5 * MILLION);
        example("platoon", "dqn", 5, 5 * MILLION);
        measure("motorway", seed -> Scenarios.example("motorway"), Method.named("heuristic"), 1);
        measure("motorway", seed -> Scenarios.example("motorway"), Method.named("dqn"), 4);
    }

    private static void memory() {
        LongFunction<Scenario> jam = seed -> Scenarios.example("jam");
        measure("jam", jam, Method.named(Method.INDEPENDENT_PLAN), 1);
        example("jam", "q-learning", 5, 5 * MILLION);
        for (String agent : List.of("q-learning", "dqn")) {
            measure("jam", jam, method(agent, 5 * MILLION).with(setting("memory", 1)), 5);
        }
    }

    private static void offline() {
        for (String name : List.of("paper", "road")) {
            example(name, "fqi", 1000, MILLION);
            example(name, "cql", 20, MILLION);
            coverage(Scenarios.example(name));
        }
    }

    private static Node setting(String key, long value) {
        return Node.empty(key).with(key, Node.of(key, Long.toString(value)));
    }

    private static Method method(String agent, long steps) {
        return Method.named(agent).with(setting("steps", steps));
    }

    private static void example(String name, String agent, int seeds, long steps) {
        measure(name, seed -> Scenarios.example(name), method(agent, steps), seeds);
    }

    private static void measure(String label, LongFunction<Scenario> scenarios, Method method, int seeds) {
        List<Run> runs = Parallel.map(
                LongStream.range(FIRST_SEED, FIRST_SEED + seeds).boxed().toList(),
                Runtime.getRuntime().availableProcessors(),
                seed -> run(scenarios.apply(seed), method, seed));
        double[] figures = runs.stream().mapToDouble(Run::figure).sorted().toArray();
        System.out.printf(
                Locale.ROOT,
                "%s, %s %s: median %.2f%s, lowest %.2f; of %d, kept %d and confirmed %d; slowest %.1f s with scoring%n",
                label,
                method.name(),
                method.settings(),
                (figures[seeds / 2] + figures[(seeds - 1) / 2]) / 2,
                runs.get(0).exact() ? "%" : " packets",
                figures[0],
                seeds,
                runs.stream().filter(Run::kept).count(),
                runs.stream().filter(Run::confirmed).count(),
                runs.stream().mapToDouble(Run::seconds).max().orElseThrow());
    }

    /** The figure is a percentage of the optimum where scores are exact, and otherwise packets. */
    private record Run(boolean exact, double figure, boolean kept, boolean confirmed, double seconds) {}

    private static Run run(Scenario scenario, Method method, long seed) {
        long started = System.nanoTime();
        Outcome outcome = method.run(scenario, seed, EPISODES, TrainingListener.silent());
        double seconds = (System.nanoTime() - started) / 1e9;
        boolean exact = outcome.evaluation().exact();
        return new Run(
                exact,
                outcome.score().throughput()
                        / (exact ? new ExactSolver(scenario).optimal().score().throughput() / 100 : 1),
                outcome.score().keepsLimits(scenario.problem()),
                Optional.ofNullable(outcome.training())
                        .filter(TrainingResult::confirmed)
                        .isPresent(),
                seconds);
    }

    private static void coverage(Scenario scenario) {
        Solution optimum = new ExactSolver(scenario).optimal();
        List<Estimate> estimates = LongStream.range(FIRST_SEED, FIRST_SEED + 100)
                .mapToObj(seed -> LogSummary.of(SimulatedLog.random(scenario, MILLION, seed), scenario.problem())
                        .estimate(optimum.policy(), 0.95))
                .toList();
        System.out.printf(
                Locale.ROOT,
                "%s, intervals from 100 logs: %d contain the throughput and %d the outage%n",
                scenario.name(),
                containing(
                        estimates.stream().map(Estimate::throughputInterval),
                        optimum.score().throughput()),
                containing(
                        estimates.stream()
                                .map(estimate -> estimate.outageIntervals().get(0)),
                        optimum.score().outage()[0]));
    }

    private static long containing(Stream<double[]> intervals, double value) {
        return intervals.filter(ends -> ends[0] <= value && value <= ends[1]).count();
    }
}
