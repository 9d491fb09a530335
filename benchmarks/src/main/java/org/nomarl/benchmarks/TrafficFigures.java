package org.nomarl.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.experiments.internal.methods.Method;

/** How learners and plans do with traffic, ages and weights, and how time and memory grow with the slots. */
final class TrafficFigures {
    private static final List<String> SMALL = List.of("alerts", "updates", "flows");
    private static final int SEEDS = 5;
    private static final int RUNS_PER_KIND = 125;

    private TrafficFigures() {}

    static void shares(String agent) {
        Method method = agent.equals("fqi") ? Runs.method(agent, "steps", 3 * Runs.MILLION) : Method.named(agent);
        SMALL.forEach(name -> Runs.example(name, method, SEEDS));
    }

    /** The whole command, on two cores. */
    static void plannerOnJunction() {
        WholeCommand run = WholeCommand.train(
                RandomCells.edited("junction", Map.of()),
                "--agent",
                "planner",
                "--seed",
                Long.toString(Runs.FIRST_SEED));
        System.out.printf(
                Locale.ROOT,
                "junction, planner: %.2f%%, %s, in %.0f s and %d MB%n",
                100 * run.number("shareOfBound"),
                run.result().get("feasible").flag() ? "confirmed" : "not confirmed",
                run.seconds(),
                run.megabytes());
    }

    /** Quick runs, whose margins are wide and whose estimates are rough. */
    static void promise() {
        Method planner = Runs.method("planner", "steps", 100_000, "rounds", 20);
        // With fewer steps, no run on alerts is confirmed, so none could be wrong.
        Runs.example("alerts", Runs.method("planner", "steps", 400_000, "rounds", 20), RUNS_PER_KIND);
        Runs.example("updates", planner, RUNS_PER_KIND);
        for (Method method :
                List.of(planner, Runs.method("q-learning", "steps", 200_000, "rounds", 20, "modelFree", true))) {
            Runs.scenarios("random, with traffic or ages", TrafficFigures::drawn, method, RUNS_PER_KIND);
        }
    }

    /** Half of these have fading with memory, under which an episode's losses come together. */
    private static Scenario drawn(long seed) {
        UniformRandomProvider random = Seeds.stream(seed, 31);
        return DrawnCases.withTraffic(
                DrawnCases.scenario(
                        random, seed % 2 == 0 ? "markov" : "independent", "none", random.nextInt(4) == 0, false),
                random);
    }

    static void scaling() {
        for (int slots : new int[] {30, 300}) {
            String scenario = RandomCells.edited("alerts", Map.of("slots", slots));
            for (String method : List.of("optimal", "priced")) {
                WholeCommand solved = WholeCommand.run("solve", scenario, "--method", method);
                System.out.printf(
                        Locale.ROOT,
                        "alerts with %d slots, %s: %.3f in %.1f s and %d MB%n",
                        slots,
                        method,
                        solved.number("objective"),
                        solved.seconds(),
                        solved.megabytes());
            }
        }
    }
}
