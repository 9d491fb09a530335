package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

class EdgeCasesTest {
    private static final List<Integer> RATES = List.of(0, 1);
    private static final double MISS = -Math.expm1(-1e-4);

    /** One user a slot at full power; each packet is missed with probability {@link #MISS}. */
    private static Solution solve(int slots, User... users) {
        List<Link> links = Collections.nCopies(users.length, new Link(1e-6, -70, 1000, Fading.rayleigh()));
        return new ExactSolver(new Scenario(
                        "edge", new Problem(slots, List.of(users), 1, List.of(List.of(1.0))), 1e-3, 1e6, 30, links))
                .optimal();
    }

    @Test
    void aTinyOutageKeepsItsRelativePrecision() {
        assertThat(solve(3, User.reliable(1, 0, RATES), User.throughput(RATES)).lowestOutage()[0])
                .isCloseTo(Math.pow(MISS, 3), withinPercentage(1e-7));
        Solution solution = solve(3, User.reliable(1, 1e-9, RATES), User.throughput(RATES));
        assertThat(solution.feasible()).isTrue();
        assertThat(solution.score().outage()[0]).isCloseTo(1e-9, withinPercentage(1e-5));
    }

    @Test
    void aLimitOfOneAnEmptyPayloadOrNoReliableUserLeavesEverySlotToThroughput() {
        for (Solution solution : List.of(
                solve(2, User.reliable(1, 1, RATES), User.throughput(RATES)),
                solve(2, User.reliable(0, 0, RATES), User.throughput(RATES)),
                solve(2, User.throughput(RATES)))) {
            assertThat(solution.feasible()).isTrue();
            assertThat(solution.score().throughput()).isCloseTo(2 * (1 - MISS), within(1e-12));
        }
    }

    @Test
    void oneSlotWithoutAThroughputUserWorks() {
        Solution solution = solve(1, User.reliable(1, 0.01, RATES));
        assertThat(solution.feasible()).isTrue();
        assertThat(solution.score().throughput()).isZero();
    }

    @Test
    void aPayloadThatCannotFitHasAnOutageOfOne() {
        assertThat(solve(2, User.reliable(3, 0.5, RATES), User.throughput(RATES))
                        .lowestOutage())
                .containsExactly(1);
    }

    @Test
    void limitsThatHoldOnlyOneAtATimeAreReportedAsAConflict() {
        Solution solution = solve(1, User.reliable(1, 0.1, RATES), User.reliable(1, 0.1, RATES));
        assertThat(solution.limitsConflict()).isTrue();
        assertThat(solution.lowestOutage()).containsExactly(new double[] {MISS, MISS}, within(1e-15));
    }

    @Test
    void tooManyStatesAreRefusedWithTheSizeTheLimitAndAdvice() {
        assertThatThrownBy(() -> new ExactSolver(Scenarios.example("motorway")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("26,244,000,000", "10,000,000", "DQN");
    }

    @Test
    void theHeuristicKeepsThePlatoonsLimitsCloseToTheOptimum() {
        Scenario platoon = Scenarios.example("platoon");
        Score score = new ExactScorer(platoon).score(Mixture.of(platoon.problem(), new LeastSlackScheduler(platoon)));
        assertThat(score.keepsLimits(platoon.problem())).isTrue();
        assertThat(score.throughput()).isBetween(0.9 * 35.2458, 35.2458);
    }
}
