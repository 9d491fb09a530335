package org.nomarl.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.nomarl.agents.RunFolder;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Numbers;
import org.nomarl.solver.ExactSolver;

/** Counts confirmed policies that break their limit, over many quick runs. */
final class PromiseFigures {
    private static final int RUNS_PER_KIND = 200;

    private PromiseFigures() {}

    static void online() {
        Scenario road = Scenarios.example("road");
        Runs.scenarios(
                "reports and placements",
                seed -> TwoUsers.randomWithFeatures(Runs.FIRST_SEED + seed % 30),
                Runs.method("q-learning", "steps", 100_000, "rounds", 30),
                RUNS_PER_KIND);
        Runs.scenarios("tight", seed -> TwoUsers.tight(), Runs.method("q-learning", "steps", 500_000), RUNS_PER_KIND);
        Runs.scenarios(
                "model-free runs",
                TwoUsers::oneOfTen,
                Runs.method("q-learning", "steps", 400_000, "modelFree", true, "rounds", 30),
                RUNS_PER_KIND);
        Runs.scenarios(
                "barely feasible, no throughput user",
                seed -> barelyFeasible(),
                Runs.method("q-learning", "rounds", 20),
                RUNS_PER_KIND);
        Runs.measure("extended three times; broken if at any extension", RUNS_PER_KIND, seed -> extended(road, seed));
    }

    /** One reliable user, whose limit is a tenth above its lowest outage. */
    private static Scenario barelyFeasible() {
        Scenario paper = Scenarios.example("paper");
        Scenario alone = new Scenario(
                "alone",
                new Problem(4, paper.problem().users().subList(0, 1), 1, List.of(List.of(1.0), List.of(0.5))),
                paper.slotSeconds(),
                paper.bandwidthHz(),
                paper.powerDbm(),
                paper.links().subList(0, 1));
        return alone.withMaxOutages(1.1 * new ExactSolver(alone).lowestOutages()[0]);
    }

    private static Runs.Run extended(Scenario scenario, long seed) {
        try {
            Path folder = Files.createTempDirectory("noma");
            List<Runs.Run> looks = LongStream.of(20_000, 50_000, 120_000, 300_000)
                    .mapToObj(steps -> Runs.scored(
                            scenario,
                            Runs.trainer("q-learning", seed, "steps", steps, "rounds", 30)
                                    .train(
                                            new NomaEnvironment(scenario),
                                            RunFolder.resume(folder, scenario.toJson()),
                                            TrainingListener.silent())))
                    .toList();
            org.apache.commons.io.file.PathUtils.deleteDirectory(folder);
            return looks.stream()
                    .filter(look -> look.confirmed() && !look.kept())
                    .findFirst()
                    .orElse(looks.get(looks.size() - 1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** For runs that end unconfirmed, how often fresh runs confirm at a third of the advised steps, and at three times. */
    static void advice() {
        for (Scenario scenario :
                List.of(Scenarios.example("road"), TwoUsers.tight(), Scenarios.example("urllc"), barelyFeasible())) {
            long tooFew = (long)
                    (scenario.name().equals("alone")
                            ? 50_000
                            : 50 / scenario.problem().maxOutages()[0] / 2);
            BiFunction<Long, Long, TrainingResult> train =
                    (seed, steps) -> Runs.trainer("q-learning", seed, "steps", steps)
                            .train(new NomaEnvironment(scenario), TrainingListener.silent());
            long[] advised = LongStream.range(Runs.FIRST_SEED, Runs.FIRST_SEED + 12)
                    .flatMap(seed -> train.apply(seed, tooFew).stepsNeeded().stream())
                    .sorted()
                    .toArray();
            System.out.printf(
                    Locale.ROOT,
                    "%s, limit %s, at %d steps: advice %s; confirmed at a third, once and three times of it: %s%n",
                    scenario.name(),
                    Numbers.brief(scenario.problem().maxOutages()),
                    tooFew,
                    Arrays.toString(advised),
                    DoubleStream.of(1.0 / 3, 1, 3)
                            .mapToObj(factor -> IntStream.range(0, advised.length)
                                    .parallel()
                                    .filter(at -> train.apply(2 * Runs.FIRST_SEED + at, (long) (factor * advised[at]))
                                            .confirmed())
                                    .count())
                            .toList());
        }
    }
}
