package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;

class DualityTest {
    private static double dual(Scenario scenario, double multiplier) {
        return new ExactSolver(scenario).scoreAt(multiplier).lagrangian(scenario.problem(), new double[] {multiplier});
    }

    @Property(tries = 100, seed = "1")
    void theDualFunctionIsConvex(
            @ForAll long seed,
            @ForAll @DoubleRange(max = 200) double first,
            @ForAll @DoubleRange(max = 200) double second,
            @ForAll @DoubleRange(max = 1) double share) {
        Scenario scenario = RandomScenarios.twoUsers(seed);
        assertThat(dual(scenario, share * first + (1 - share) * second))
                .isLessThanOrEqualTo(share * dual(scenario, first) + (1 - share) * dual(scenario, second) + 1e-9);
    }

    @Property(tries = 100, seed = "2")
    void everyDualValueBoundsTheOptimum(@ForAll long seed, @ForAll @DoubleRange(max = 200) double multiplier) {
        Scenario scenario = RandomScenarios.twoUsers(seed);
        Solution optimum = new ExactSolver(scenario).optimal();
        net.jqwik.api.Assume.that(optimum.feasible());
        assertThat(optimum.score().throughput())
                .isLessThanOrEqualTo(dual(scenario, multiplier) + 1e-9)
                .isCloseTo(dual(scenario, optimum.multipliers()[0]), within(1e-7));
    }

    @Property(tries = 100, seed = "3")
    void freeingTheOrderNeverHurts(@ForAll long seed, @ForAll boolean ascending) {
        Scenario scenario = RandomScenarios.twoUsers(seed);
        Solution fixed =
                new ExactSolver(scenario, ActionFilter.order(ascending ? List.of(0, 1) : List.of(1, 0))).optimal();
        net.jqwik.api.Assume.that(fixed.feasible());
        Solution free = new ExactSolver(scenario).optimal();
        assertThat(free.feasible()).isTrue();
        assertThat(free.score().throughput())
                .isGreaterThanOrEqualTo(fixed.score().throughput() - 1e-9);
    }

    @Property(tries = 50, seed = "4")
    void regretsSumToTheDistanceFromTheDualValue(@ForAll long seed, @ForAll @DoubleRange(max = 50) double multiplier) {
        Scenario scenario = RandomScenarios.twoUsers(seed);
        Mixture policy = Mixture.of(
                scenario.problem(), (state, history) -> Math.floorMod(Seeds.derive(seed, state.hashCode()), 72));
        Regret regret = new ExactSolver(scenario).regretAt(multiplier);
        double[] sum = {0};
        new ExactScorer(scenario)
                .visit(policy, (state, action, probability) -> sum[0] += probability * regret.of(state, action));
        assertThat(sum[0])
                .isCloseTo(
                        dual(scenario, multiplier)
                                - new ExactScorer(scenario)
                                        .score(policy)
                                        .lagrangian(scenario.problem(), new double[] {multiplier}),
                        within(1e-9));
    }
}
