package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;

class PricedSolverTest {
    private static final double QUICK = 0.03;

    @ParameterizedTest
    @CsvSource({
        "paper, 9.029479517, 9.029479517",
        "road, 14.212296373, 14.212296373",
        "three, 11.578971839, 11.536062453",
        "platoon, 35.246035655, 35.245833783",
        "motorway, 105.738150925, 105.737",
        "rush, 45.468452896, 45.02",
        "lanes, 20.399307672, 20.325049029",
        "city, 271.623662491, 270",
        "cqi, 18.41, 18.21423889"
    })
    void theBoundIsWithinATenthOfAPercentOfItsProgramme(String example, double programme, double reached) {
        UpperBound bound = new PricedSolver(Scenarios.example(example)).bound().orElseThrow();

        assertThat(bound.throughput()).isBetween(reached - 1e-7, 1.001 * programme);
        assertThat(bound.error()).isZero();
    }

    @Test
    void soItIsWithAFloorAndWithReports() {
        Scenario platoon = Scenarios.example("platoon");
        Scenario floored = platoon.withProblem(
                platoon.problem().withUsers((user, demands) -> user == 4 ? demands.withMinThroughput(12) : demands));

        assertThat(new PricedSolver(floored).bound().orElseThrow().throughput()).isBetween(33.62, 1.001 * 33.624194294);
        assertThat(new PricedSolver(platoon.withReports(Scenarios.example("cqi").reports()))
                        .bound()
                        .orElseThrow()
                        .throughput())
                .isBetween(40.3, 1.001 * 40.53);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 6, 7, 9, 10, 14, 16, 19, 22, 23, 28, 29, 31, 34, 47})
    void theOptimumLiesBetweenThePlanAndTheBound(int seed) {
        Scenario scenario = CellPropertiesTest.varied(seed);
        Solution optimum = new ExactSolver(scenario).onItsGrid();
        PricedSolution plan = new PricedSolver(scenario, ActionFilter.all(), QUICK, seed).solve();
        UpperBound bound = plan.bound().orElseThrow();

        if (optimum.feasible()) {
            double[] ends = plan.estimate().throughputInterval();
            assertThat(bound.throughput() + bound.error())
                    .isGreaterThan(optimum.score().throughput() - optimum.throughputError() - 1e-7);
            assertThat(plan.confirmed() ? 2 * ends[0] - plan.estimate().score().throughput() : 0)
                    .isLessThan(optimum.score().throughput() + optimum.throughputError() + 1e-7);
        } else {
            assertThat(plan.confirmed()).isFalse();
        }
        if (plan.confirmed() && ExactScorer.applies(scenario, plan.policy())) {
            assertThat(new ExactScorer(scenario).score(plan.policy()).keepsLimits(scenario.problem()))
                    .isTrue();
        }
    }

    @Test
    void aCrowdedBandIsPlannedNearlyToItsBound() {
        PricedSolution plan = new PricedSolver(Scenarios.example("rush"), ActionFilter.all(), 0.2, 1).solve();

        assertThat(plan.confirmed()).isTrue();
        assertThat(plan.estimate().score().throughput()).isGreaterThan(0.98 * 45.4685);
    }

    @Test
    @Tag("long")
    void usersThatTieAllKeepHighFloors() {
        Scenario city = Scenarios.example("city");
        Scenario floored = city.withProblem(
                city.problem().withUsers((user, demands) -> user < 24 ? demands : demands.withMinThroughput(15)));

        assertThat(new PricedSolver(floored, ActionFilter.all(), 0.3, 1).solve().confirmed())
                .isTrue();
    }

    @Test
    void theBoundCanProveThatLimitsCannotBeMet() {
        Scenario lanes = Scenarios.example("lanes");
        Scenario greedy = lanes.withProblem(
                lanes.problem().withUsers((user, demands) -> user == 2 ? demands.withMinThroughput(11.9) : demands));

        assertThat(new PricedSolver(greedy).bound().orElseThrow().provesInfeasible())
                .isTrue();
    }
}
