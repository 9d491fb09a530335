package org.nomarl.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.Parallel;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Score;
import org.nomarl.solver.PricedSolution;

/** Runs one experiment over seeds, and prints a line on it. */
final class Runs {
    /** The figure is a percentage of the optimum or its bound, and packets where memory hides the optimum. */
    record Run(boolean share, double figure, boolean kept, boolean confirmed) {}

    /** Well away from the seeds that tests and examples use. {@code -DfirstSeed} gives fresh ones. */
    static final long FIRST_SEED = Long.getLong("firstSeed", 5001);

    static final long MILLION = 1_000_000;
    private static final long EPISODES = 400_000;
    private static final int FEW_SEEDS = 10;

    private static final Map<String, Double> OPTIMA = new ConcurrentHashMap<>();

    private Runs() {}

    /** Keys and values alternate. */
    static Method method(String name, Object... settings) {
        Node given = Node.empty("settings");
        for (int at = 0; at + 1 < settings.length; at += 2) {
            given = given.with(settings[at].toString(), Node.of("settings", settings[at + 1].toString()));
        }
        return Method.named(name).with(given);
    }

    static void example(String name, Method method, int seeds) {
        scenarios(name, seed -> Scenarios.example(name), method, seeds);
    }

    static void scenarios(String label, LongFunction<Scenario> scenarios, Method method, int seeds) {
        measure(
                label + ", " + method.name() + " " + method.settings(),
                seeds,
                seed -> run(scenarios.apply(seed), method, seed));
    }

    private static Run run(Scenario scenario, Method method, long seed) {
        Outcome outcome = method.run(
                scenario,
                seed,
                Math.min(EPISODES, Evaluator.usualEpisodes(scenario.problem())),
                TrainingListener.silent());
        return scored(
                scenario,
                outcome.score(),
                Optional.ofNullable(outcome.training())
                        .map(TrainingResult::confirmed)
                        .or(() -> Optional.ofNullable(outcome.priced()).map(PricedSolution::confirmed))
                        .orElse(false));
    }

    static void measure(String label, int seeds, LongFunction<Run> running) {
        DoubleAccumulator slowest = new DoubleAccumulator(Math::max, 0);
        List<Run> runs = Parallel.map(
                LongStream.range(FIRST_SEED, FIRST_SEED + seeds).boxed().toList(),
                Runtime.getRuntime().availableProcessors(),
                seed -> {
                    long started = System.nanoTime();
                    Run run = running.apply(seed);
                    slowest.accumulate((System.nanoTime() - started) / 1e9);
                    if (seeds <= FEW_SEEDS) {
                        System.err.printf(Locale.ROOT, "  seed %d: %s%n", seed, run);
                    }
                    return run;
                });
        double[] figures = runs.stream().mapToDouble(Run::figure).sorted().toArray();
        System.out.printf(
                Locale.ROOT,
                "%s: median %.2f%s, lowest %.2f; of %d, kept %d, confirmed %d, confirmed but broken %d; slowest %.1f s with scoring%n",
                label,
                (figures[seeds / 2] + figures[(seeds - 1) / 2]) / 2,
                runs.get(0).share() ? "%" : " packets",
                figures[0],
                seeds,
                runs.stream().filter(Run::kept).count(),
                runs.stream().filter(Run::confirmed).count(),
                runs.stream().filter(run -> run.confirmed() && !run.kept()).count(),
                slowest.get());
    }

    /** Against the optimum or, where that is unknown, in packets. */
    static Run scored(Scenario scenario, TrainingResult result) {
        return scored(
                scenario,
                Evaluator.evaluate(scenario, result.policy(), EPISODES, 1).score(),
                result.confirmed());
    }

    private static Run scored(Scenario scenario, Score score, boolean confirmed) {
        double optimum = OPTIMA.computeIfAbsent(
                scenario.toJson(),
                unused -> scenario.hasMemory() && !Solving.isPossible(scenario)
                        ? 0
                        : Yardstick.of(scenario).objective());
        return new Run(
                optimum > 0,
                score.objective() / (optimum > 0 ? optimum / 100 : 1),
                score.keepsLimits(scenario.problem()),
                confirmed);
    }

    /** With these pairs of a setting's name and its value. */
    static Trainer trainer(String agent, long seed, Object... settings) {
        Settings all = Settings.defaults().with("seed", seed);
        for (int at = 0; at < settings.length; at += 2) {
            all = all.with(settings[at].toString(), settings[at + 1]);
        }
        return Trainer.of(agent, all);
    }
}
