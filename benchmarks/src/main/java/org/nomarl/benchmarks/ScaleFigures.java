package org.nomarl.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.OtherTraffic;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/** How learners do with many users and fine power grids, with their default steps. */
final class ScaleFigures {
    private static final int SEEDS = 5;
    private static final int RANDOM_CELLS = 10;

    private ScaleFigures() {}

    static void sharing(String agent) {
        List.of("rush", "city").forEach(name -> Runs.example(name, Method.named(agent), SEEDS));
        if (agent.equals("dqn")) {
            Runs.example("motorway", Method.named(agent), SEEDS);
        }
    }

    static void noDropping() {
        List.of(Method.PRICED, "q-learning")
                .forEach(name -> Runs.example("city", Runs.method(name, "noDropping", true), SEEDS));
    }

    static void reports() {
        Scenario city = RandomCells.scenario(RandomCells.cityWithReports());
        Runs.scenarios("city with reports", seed -> city, Method.named("dqn"), SEEDS);
    }

    static void logs(String agent) {
        List.of("rush", "city")
                .forEach(name -> Runs.example(name, Runs.method(agent, "steps", 5 * Runs.MILLION), SEEDS));
    }

    static void modelFree(String agent) {
        Method method = Runs.method(agent, "modelFree", true);
        List.of("rush", "motorway", "city", "junction").forEach(name -> Runs.example(name, method, SEEDS));
    }

    /** Every other one is an uplink, and every other pair has traffic. */
    static void randomModelFree() {
        Runs.scenarios(
                "ten random cells",
                seed -> RandomCells.scenario(
                        seed / 2 % 2 == 0
                                ? RandomCells.drawWithTraffic(seed, seed % 2 == 0)
                                : RandomCells.draw(seed, seed % 2 == 0)),
                Runs.method("dqn", "modelFree", true),
                RANDOM_CELLS);
    }

    /** The whole command, on two cores. */
    static void modelFreeTimes() {
        for (String name : List.of("city", "junction")) {
            WholeCommand run = WholeCommand.train(RandomCells.edited(name, Map.of()), "--agent", "dqn", "--model-free");
            System.out.printf(
                    Locale.ROOT,
                    "%s: %.2f%% in %.0f s and %d MB%n",
                    name,
                    100 * run.number("shareOfBound"),
                    run.seconds(),
                    run.megabytes());
        }
    }

    /** Every other one is an uplink. */
    static void random(String agent) {
        Runs.scenarios(
                "ten random cells",
                seed -> RandomCells.scenario(RandomCells.draw(1000 + seed, seed % 2 == 0)),
                Method.named(agent),
                RANDOM_CELLS);
    }

    static void fineGrid() {
        Scenario fine = RandomCells.scenario(RandomCells.edited("paper", Map.of("powerSplits", Map.of("step", 0.01))));
        for (Method method : List.of(Method.named("q-learning"), Method.named("dqn"))) {
            Runs.scenarios("paper in steps of 0.01", seed -> fine, method, SEEDS);
        }
    }

    /** One policy for {@code city}, scored with other numbers of vehicles. */
    static void otherTraffic() {
        Scenario city = Scenarios.example("city");
        Mixture policy = Runs.trainer("dqn", Runs.FIRST_SEED)
                .train(new NomaEnvironment(city), TrainingListener.silent())
                .policy();
        for (int vehicles : new int[] {16, 24, 28, 32, 36, 40, 48}) {
            Scenario other = RandomCells.cityWith(vehicles);
            Mixture played = vehicles == city.problem().users().size()
                    ? policy
                    : OtherTraffic.of(policy, Optional.of(city), other).policy();
            Score score =
                    Evaluator.evaluate(other, played, 100_000, Runs.FIRST_SEED).score();
            System.out.printf(
                    Locale.ROOT,
                    "%d vehicles: %.2f packets, %.2f%% of the bound, highest outage %.4f, limits %s%n",
                    vehicles,
                    score.throughput(),
                    100 * score.throughput() / Yardstick.of(other).objective(),
                    Arrays.stream(score.outage()).max().orElse(0),
                    score.keepsLimits(other.problem()) ? "kept" : "broken");
        }
    }
}
