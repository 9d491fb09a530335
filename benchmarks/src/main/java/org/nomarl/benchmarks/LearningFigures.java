package org.nomarl.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.experiments.internal.methods.Baselines;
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

    public static void main(String[] arguments) {
        for (String part : arguments.length == 0
                ? List.of(
                        "online",
                        "black-box",
                        "simulators",
                        "many",
                        "memory",
                        "shown",
                        "crowded",
                        "cell",
                        "cell-promise",
                        "plans",
                        "plans-shown",
                        "plans-random",
                        "plans-scaling",
                        "tight",
                        "promise",
                        "advice",
                        "offline",
                        "long-logs",
                        "logs",
                        "calibration",
                        "claims",
                        "numerical")
                : List.of(arguments)) {
            switch (part) {
                case "online" -> online();
                case "black-box" -> blackBox();
                case "simulators" -> simulators();
                case "many" -> many();
                case "memory" -> memory();
                case "offline" -> offline();
                case "shown" -> shown();
                case "crowded" -> crowded();
                case "cell" -> CellFigures.shares();
                case "cell-promise" -> CellFigures.promise();
                case "plans" -> PlanFigures.examples();
                case "plans-shown" -> PlanFigures.shown();
                case "plans-random" -> PlanFigures.random();
                case "plans-scaling" -> PlanFigures.scaling();
                case "claims" -> FalseClaims.offline(Runs.FIRST_SEED, 2000);
                case "calibration" -> LogFigures.calibration();
                case "numerical" -> FalseClaims.numerical(40);
                case "tight" -> tight();
                case "promise" -> PromiseFigures.online();
                case "advice" -> PromiseFigures.advice();
                case "long-logs" -> LogFigures.longLogs();
                case "logs" -> {
                    LogFigures.warnings();
                    LogFigures.promise(1000);
                }
                default -> throw new IllegalArgumentException("unknown part " + part);
            }
        }
    }

    private static void online() {
        for (String name : List.of("paper", "road")) {
            example(name, "q-learning", 20, MILLION);
            example(name, "dqn", 6, MILLION);
            example(name, "ppo", SEEDS, MILLION);
        }
        example("paper", "q-learning", 20, 100_000);
        LongFunction<Scenario> random = seed -> TwoUsers.random(seed % 10);
        Runs.scenarios("ten random scenarios", random, Runs.method("q-learning"), 200);
        Runs.scenarios("ten random scenarios", random, Runs.method("dqn"), 10);
    }

    private static void blackBox() {
        for (String agent : ONLINE) {
            Method method = Runs.method(agent, "blackBox", true);
            Runs.example("paper", method, SEEDS);
            Runs.example("road", method, SEEDS);
            Runs.scenarios("ten random scenarios", seed -> TwoUsers.random(100 + seed % 10), method, 10);
        }
    }

    private static void simulators() {
        for (OwnSimulator.Kind kind : OwnSimulator.Kind.values()) {
            Runs.measure(kind + ", q-learning", SEEDS, seed -> {
                OwnSimulator simulator = new OwnSimulator(kind);
                TrainingResult result =
                        Runs.method("q-learning").trainer(seed).train(simulator, TrainingListener.silent());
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
        inTurn();
        example("three", "q-learning", 5, 5 * MILLION);
        example("three", "dqn", 2, 5 * MILLION);
        example("platoon", "q-learning", 5, 5 * MILLION);
        example("platoon", "dqn", 2, 5 * MILLION);
        Runs.scenarios("motorway", seed -> Scenarios.example("motorway"), Method.named("heuristic"), 1);
        Runs.scenarios("motorway", seed -> Scenarios.example("motorway"), Method.named("dqn"), 2);
    }

    private static void shown() {
        for (String agent : ONLINE) {
            for (String name : List.of("cqi", "bursts", "spots")) {
                example(name, agent, 2, 5 * MILLION);
            }
            Runs.scenarios(
                    "ten random scenarios with features",
                    seed -> TwoUsers.randomWithFeatures(100 + seed % 10),
                    Runs.method(agent),
                    10);
            example("drive", agent, 2, 8 * MILLION);
            example("feedback", agent, 2, 8 * MILLION);
        }
    }

    private static void crowded() {
        Scenario reported = Scenarios.example("platoon")
                .withReports(Scenarios.example("cqi").reports());
        Runs.scenarios("platoon with reports", seed -> reported, Runs.method("dqn", "steps", 10 * MILLION), 2);
        example("highway", "dqn", 2, 10 * MILLION);
        Baselines.usual(Scenarios.example("highway")).forEach(baseline -> Runs.example("highway", baseline, 1));
    }

    private static void tight() {
        Runs.scenarios("tight", seed -> TwoUsers.tight(), Runs.method("q-learning"), 20);
        Runs.scenarios("tight", seed -> TwoUsers.tight(), Runs.method("q-learning"), 200);
        Runs.scenarios("tight", seed -> TwoUsers.tight(), Runs.method("q-learning", "steps", 10 * MILLION), 20);
        Runs.scenarios("tight", seed -> TwoUsers.tight(), Runs.method("dqn", "steps", 10 * MILLION), 2);
    }

    /** Each third of the slots serves one platoon by its optimal policy, which keeps every limit. */
    private static void inTurn() {
        Scenario platoon = Scenarios.example("platoon");
        Scenario motorway = Scenarios.example("motorway");
        int limits = platoon.problem().limitCount();
        int platoons = motorway.problem().limitCount() / limits;
        IntUnaryOperator twin = user -> user < platoons * limits ? user % limits : user - (platoons - 1) * limits;
        if (motorway.problem().slots() != platoons * platoon.problem().slots()
                || !IntStream.range(0, motorway.links().size())
                        .allMatch(user -> motorway.links()
                                        .get(user)
                                        .equals(platoon.links().get(twin.applyAsInt(user)))
                                && motorway.problem()
                                        .users()
                                        .get(user)
                                        .equals(platoon.problem().users().get(twin.applyAsInt(user))))) {
            throw new IllegalStateException("motorway is no longer made of platoons");
        }
        System.out.printf(
                Locale.ROOT,
                "motorway, as %d platoons in turn: %.3f packets%n",
                platoons,
                platoons * new ExactSolver(platoon).optimal().score().throughput());
    }

    private static void memory() {
        LongFunction<Scenario> jam = seed -> Scenarios.example("jam");
        Runs.scenarios("jam", jam, Method.named(Method.INDEPENDENT_PLAN), 1);
        example("jam", "q-learning", 5, 5 * MILLION);
        for (String agent : List.of("q-learning", "dqn")) {
            Runs.scenarios(
                    "jam", jam, Runs.method(agent, "steps", 5 * MILLION, "memory", 1), agent.equals("dqn") ? 2 : 5);
        }
    }

    private static void offline() {
        for (String name : List.of("paper", "road")) {
            example(name, "fqi", 200, MILLION);
            example(name, "cql", 4, MILLION);
            coverage(Scenarios.example(name));
        }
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
