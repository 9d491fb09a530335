package org.nomarl.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;

/** Trains with default settings, scores on the true channel, and prints a line per experiment. */
public final class LearningFigures {
    private static final long MILLION = Runs.MILLION;
    private static final List<String> ONLINE = List.of("q-learning", "dqn", "ppo");

    private static final int SEEDS = 5;

    private LearningFigures() {}

    private static Map<String, Runnable> parts() {
        Map<String, Runnable> parts = new LinkedHashMap<>();
        parts.put("online", LearningFigures::online);
        ONLINE.forEach(agent -> parts.put("model-free-" + agent, () -> modelFree(agent)));
        for (String agent : ONLINE) {
            parts.put("small-model-free-" + agent, () -> smallModelFree(agent));
            parts.put("large-model-free-" + agent, () -> ScaleFigures.modelFree(agent));
        }
        parts.put("random-model-free", ScaleFigures::randomModelFree);
        parts.put("model-free-times", ScaleFigures::modelFreeTimes);
        parts.put("simulators", LearningFigures::simulators);
        parts.put("shown", LearningFigures::shown);
        parts.put("schedulers", LearningFigures::schedulers);
        parts.put("many", LearningFigures::many);
        parts.put("memory", LearningFigures::memory);
        parts.put("tight", LearningFigures::tight);
        parts.put("cell", CellFigures::shares);
        parts.put("cell-promise", CellFigures::promise);
        parts.put("plans", PlanFigures::examples);
        parts.put("plans-shown", PlanFigures::shown);
        parts.put("plans-hard", PlanFigures::hard);
        parts.put("plans-weak", () -> WeakPlans.search(100));
        parts.put("plans-random", PlanFigures::random);
        parts.put("plans-scaling", PlanFigures::scaling);
        ONLINE.forEach(agent -> parts.put("scale-" + agent, () -> ScaleFigures.sharing(agent)));
        List.of("fqi", "cql").forEach(agent -> parts.put("scale-" + agent, () -> ScaleFigures.logs(agent)));

        List.of("q-learning", "dqn").forEach(agent -> parts.put("random-" + agent, () -> ScaleFigures.random(agent)));
        parts.put("scale-reports", ScaleFigures::reports);
        parts.put("fine-grid", ScaleFigures::fineGrid);
        parts.put("other-traffic", ScaleFigures::otherTraffic);
        parts.put("promise", PromiseFigures::online);
        parts.put("advice", PromiseFigures::advice);
        parts.put("offline", LearningFigures::offline);
        parts.put("long-logs", LogFigures::longLogs);
        parts.put("logs", () -> {
            LogFigures.warnings();
            LogFigures.promise(1000);
        });
        parts.put("calibration", LogFigures::calibration);
        parts.put("claims", () -> FalseClaims.offline(800));
        parts.put("claims-many", () -> Claim.search(60, ManyUserClaims::draw));
        parts.put("claims-memory", () -> FalseClaims.memory(400));
        parts.put("claims-placements", () -> FalseClaims.placements(30));
        parts.put("claims-moved", () -> MovedPolicies.search(100));
        List.of("planner", "dqn", "ppo", "fqi", "cql", Method.PRICED)
                .forEach(agent -> parts.put("traffic-" + agent, () -> TrafficFigures.shares(agent)));
        parts.put("junction-planner", TrafficFigures::plannerOnJunction);
        parts.put("junction-fqi", () -> Runs.example("junction", Runs.method("fqi", "steps", 5 * MILLION), 2));
        parts.put("traffic-promise", TrafficFigures::promise);
        parts.put("traffic-scaling", TrafficFigures::scaling);
        parts.put("no-dropping", ScaleFigures::noDropping);
        parts.put("numerical", () -> FalseClaims.numerical(24));
        return parts;
    }

    public static void main(String[] arguments) {
        Map<String, Runnable> parts = parts();
        if (arguments.length == 0 || !parts.keySet().containsAll(List.of(arguments))) {
            System.err.println("Name some of these parts: " + String.join(", ", parts.keySet()));
            System.exit(2);
        }
        Stream.of(arguments).map(parts::get).forEach(Runnable::run);
    }

    private static void online() {
        for (String name : List.of("paper", "road")) {
            example(name, "q-learning", 20, MILLION);
            example(name, "dqn", 6, MILLION);
        }
        example("paper", "ppo", SEEDS, MILLION);
        example("paper", "q-learning", 20, 100_000);
        Runs.example("paper", Runs.method("dqn", "learningRate", 1e-9), SEEDS);

        Runs.scenarios("ten random scenarios", TwoUsers::oneOfTen, Runs.method("q-learning"), 200);
        Runs.scenarios("ten random scenarios", TwoUsers::oneOfTen, Runs.method("dqn"), 10);
    }

    private static void modelFree(String agent) {
        Method method = Runs.method(agent, "modelFree", true);
        Runs.example("paper", method, SEEDS);
        Runs.scenarios("ten random scenarios", TwoUsers::oneOfTen, method, 10);
    }

    /** The plain table gets the decomposed one's steps, which are a fifth of its default. */
    private static void smallModelFree(String agent) {
        Method usual = Runs.method(agent, "modelFree", true);
        Method plain =
                !agent.equals("q-learning") ? usual : Runs.method(agent, "modelFree", true, "steps", 10 * MILLION);
        List.of("paper", "road", "uplink").forEach(name -> Runs.example(name, plain, SEEDS));
        List.of("crossing", "alerts", "updates", "flows", "lanes").forEach(name -> Runs.example(name, usual, SEEDS));
    }

    private static void simulators() {
        for (OwnSimulator.Kind kind : OwnSimulator.Kind.values()) {
            Runs.measure(kind + ", q-learning", SEEDS, seed -> {
                OwnSimulator simulator = new OwnSimulator(kind);
                TrainingResult result = Runs.trainer("q-learning", seed).train(simulator, TrainingListener.silent());
                Score score = simulator.score(result.policy());
                return new Runs.Run(
                        true,
                        100 * score.throughput() / simulator.optimum(),
                        score.keepsLimits(simulator.problem()),
                        result.confirmed());
            });
        }
    }

    private static void many() {
        List.of("three", "platoon").forEach(name -> example(name, "q-learning", SEEDS, 5 * MILLION));
    }

    private static void shown() {
        List.of("cqi", "bursts", "spots", "drive", "feedback")
                .forEach(name -> example(name, "q-learning", SEEDS, 5 * MILLION));
        example("cqi", "ppo", SEEDS, 5 * MILLION);
    }

    private static void schedulers() {
        for (String name : List.of("crossing", "feedback")) {
            Stream.of("link-adaptation", "round-robin", "proportional-fair", "near-far", "heuristic")
                    .forEach(rule -> Runs.example(name, Method.named(rule), SEEDS));
        }
    }

    private static void tight() {
        Runs.scenarios("tight", seed -> TwoUsers.tight(), Runs.method("q-learning"), 200);
        Runs.scenarios("tight", seed -> TwoUsers.tight(), Runs.method("q-learning", "steps", 10 * MILLION), 20);
    }

    private static void memory() {
        LongFunction<Scenario> jam = seed -> Scenarios.example("jam");
        Runs.scenarios("jam", jam, Method.named(Method.INDEPENDENT_PLAN), 1);
        Stream.of(Method.PRICED, "link-adaptation", "round-robin", "proportional-fair", "near-far", "heuristic")
                .forEach(name -> Runs.scenarios("jam", jam, Method.named(name), SEEDS));
        example("jam", "q-learning", 5, 5 * MILLION);
        Runs.scenarios("jam", jam, Runs.method("q-learning", "steps", 5 * MILLION, "memory", 1), SEEDS);
    }

    private static void offline() {
        example("road", "fqi", 200, MILLION);
        example("paper", "cql", SEEDS, MILLION);
        List.of("paper", "road").forEach(name -> coverage(Scenarios.example(name)));
    }

    private static void coverage(Scenario scenario) {
        Solution optimum = new ExactSolver(scenario).optimal();
        List<Estimate> estimates = LongStream.range(Runs.FIRST_SEED, Runs.FIRST_SEED + 100)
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

    private static void example(String name, String agent, int seeds, long steps) {
        Runs.example(name, Runs.method(agent, "steps", steps), seeds);
    }
}
