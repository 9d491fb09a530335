package org.nomarl.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nomarl.env.Zones;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.experiments.internal.methods.Method;

/** How learners do with subchannels, the uplink and the other limits. */
final class CellFigures {
    private static final int SEEDS = 5;
    private static final int RUNS_PER_KIND = 100;

    private CellFigures() {}

    private static Map<String, Scenario> scenarios() {
        Scenario road = Scenarios.example("road");
        Scenario spots = Scenarios.example("spots");
        Map<String, Scenario> all = new LinkedHashMap<>();
        all.put("uplink", Scenarios.example("uplink"));
        all.put("lanes", Scenarios.example("lanes"));
        all.put("road, 0.008 J", withEnergy(road, 0.008));
        all.put(
                "spots, zones at 65 m",
                spots.withProblem(spots.problem()
                        .withUsers((user, demands) -> user == 0 ? demands.withZones(Zones.cutAt(65)) : demands)));
        return all;
    }

    private static Scenario withEnergy(Scenario scenario, double joules) {
        return scenario.withProblem(
                scenario.problem().withBand(scenario.problem().band().withMaxEnergyJoules(joules)));
    }

    static void shares() {
        long steps = 5 * Runs.MILLION;
        for (Method method : List.of(
                Runs.method("q-learning", "steps", steps),
                Runs.method("ppo", "steps", steps, "modelFree", true),
                Runs.method("dqn", "steps", steps))) {
            scenarios().forEach((name, scenario) -> Runs.scenarios(name, seed -> scenario, method, SEEDS));
        }
    }

    /** Quick runs, whose margins are wide and whose estimates are rough. */
    static void promise() {
        Map<String, Scenario> all = scenarios();
        all.put("uplink", withEnergy(Scenarios.example("uplink"), 0.002));
        Scenario three = Scenarios.example("three");
        all.put(
                "three, 10 packets and 0.0055 J",
                withEnergy(
                        three.withProblem(three.problem()
                                .withUsers((user, demands) ->
                                        demands.reliable() ? demands : demands.withMinThroughput(10))),
                        0.0055));
        all.forEach((name, scenario) -> Runs.scenarios(
                name, seed -> scenario, Runs.method("q-learning", "steps", 200_000, "rounds", 25), RUNS_PER_KIND));
    }
}
