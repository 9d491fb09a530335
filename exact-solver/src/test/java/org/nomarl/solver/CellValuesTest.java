package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Direction;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.Zones;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Score;

/** Subchannels, the uplink and the other limits, against values computed independently in NumPy and SciPy. */
class CellValuesTest {
    static Scenario changed(String example, String change, double... values) {
        Scenario scenario = Scenarios.example(example);
        Problem problem = scenario.problem();
        Problem free = problem.withUsers((user, demands) -> demands.withMinThroughput(0));
        return scenario.withProblem(
                switch (change) {
                    case "energy" -> problem.withBand(problem.band().withMaxEnergyJoules(values[0]));
                    case "zones" ->
                        problem.withUsers(
                                (user, demands) -> user == 0 ? demands.withZones(Zones.cutAt(values)) : demands);
                    case "least" ->
                        problem.withUsers(
                                (user, demands) -> user == 2 ? demands.withMinThroughput(values[0]) : demands);
                    case "uplink" ->
                        new Problem(
                                free.slots(),
                                free.users(),
                                2,
                                List.of(List.of(1.0, 1.0), List.of(1.0, 0.1), List.of(0.1, 1.0)),
                                free.band().withDirection(Direction.UPLINK));
                    default -> problem;
                });
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            lanes,  nothing, 0,        20.325049029
            lanes,  least,   0,        21.251389655
            lanes,  uplink,  0,        11.130671993
            uplink, nothing, 0,         9.439326514
            uplink, oma,     0,         5.699487586
            uplink, energy,  0.002,     9.378790221
            road,   energy,  0.009,    13.214063280
            road,   energy,  0.008,    12.007192545
            road,   energy,  0.007,    10.797681788
            spots,  zones,   65,       14.979794338
            spots,  zones,   35 65 90, 14.965684689
            """)
    void optima(String example, String change, String values, double optimum) {
        Scenario scenario = changed(
                example,
                change,
                Arrays.stream(values.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray());
        Solution solution = new ExactSolver(
                        scenario, change.equals("oma") ? ActionFilter.oneUserPerSlot() : ActionFilter.all())
                .optimal();
        Score rescored = new ExactScorer(scenario).score(solution.policy());

        assertThat(solution.score().throughput()).isCloseTo(optimum, within(1e-6));
        assertThat(rescored.throughput()).isCloseTo(optimum, within(1e-6));
        assertThat(rescored.keepsLimits(scenario.problem())).isTrue();
        assertThat(rescored.throughputs()).containsExactly(solution.score().throughputs(), within(1e-9));
        assertThat(rescored.energyJoules()).isCloseTo(solution.score().energyJoules(), within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(doubles = {11.5, 13})
    void aLeastThroughputOutOfReachIsNamed(double least) {
        Scenario scenario = changed("lanes", "least", least);
        ExactSolver solver = new ExactSolver(scenario);
        Conflict conflict = solver.conflict();

        assertThat(solver.optimal().feasible()).isFalse();
        assertThat(conflict.limits()).containsExactly(2);
        // Alone, the user gets 3 packets in each of 4 slots, where they decode.
        assertThat(scenario.problem().limits().get(2).value(conflict.leastCosts()[0]))
                .isCloseTo(12 * Math.exp(-(Math.pow(2, 4.5) - 1) / 500), within(1e-9));
    }

    @Test
    void whatCanBeReachedBesideAConflictingLimitIsJustFeasible() {
        Scenario scenario = changed("lanes", "energy", 0.004);
        Conflict conflict = new ExactSolver(scenario).conflict();
        int last = conflict.limits().length - 1;
        Limit energy = scenario.problem().limits().get(conflict.limits()[last]);
        Set<Integer> users = Arrays.stream(conflict.limits())
                .mapToObj(at -> scenario.problem().limits().get(at).user())
                .collect(Collectors.toSet());
        Problem narrowed = scenario.problem()
                .withUsers((user, demands) -> users.contains(user)
                        ? demands
                        : demands.withMaxOutage(1).withMinThroughput(0));
        DoublePredicate feasible = factor -> new ExactSolver(scenario.withProblem(narrowed.withBand(
                        narrowed.band().withMaxEnergyJoules(factor * energy.value(conflict.leastCosts()[last])))))
                .optimal()
                .feasible();

        assertThat(energy.kind()).isEqualTo(Limit.Kind.ENERGY);
        assertThat(last).isPositive();
        assertThat(feasible.test(1.0001)).isTrue();
        assertThat(feasible.test(0.9999)).isFalse();
    }
}
