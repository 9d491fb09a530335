package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Score;

class LearningTest {
    private static double share(Scenario scenario, double optimum, TrainingResult result) {
        Score exact = Trials.exactly(scenario, result.policy());
        assertThat(result.confirmed()).isTrue();
        assertThat(exact.keepsLimits(scenario.problem())).isTrue();
        return exact.throughput() / optimum;
    }

    @ParameterizedTest
    @CsvSource({
        "paper, 9.029479517, 1000000, 0.98",
        "road, 14.212296373, 1000000, 0.98",
        "paper, 9.029479517, 100000, 0.95",
        "three, 11.536062453, 1000000, 0.95"
    })
    void qLearningComesCloseWithinTheLimit(String name, double optimum, long steps, double median) {
        Scenario scenario = Scenarios.example(name);
        double[] shares = IntStream.rangeClosed(1, 3)
                .mapToDouble(seed ->
                        share(scenario, optimum, Trials.train(scenario, "q-learning", "seed", seed, "steps", steps)))
                .sorted()
                .toArray();
        assertThat(shares[1]).isGreaterThan(median);
    }

    @Test
    void dqnComesCloseWithinTheLimit() {
        assertThat(share(
                        Trials.PAPER,
                        Trials.PAPER_OPTIMUM,
                        Trials.train(Trials.PAPER, "dqn", "updates", 3000, "rounds", 60)))
                .isGreaterThan(0.97);
    }

    @Test
    void thePidUpdaterGetsThereToo() {
        assertThat(share(
                        Trials.PAPER, Trials.PAPER_OPTIMUM, Trials.train(Trials.PAPER, "q-learning", "updater", "pid")))
                .isGreaterThan(0.97);
    }

    @Test
    void aFixedMultiplierGivesOnePolicyThatMaximisesItsLagrangian() {
        TrainingResult result = Trials.train(Trials.PAPER, "q-learning", "lambda", 50);
        assertThat(result.policy().components()).hasSize(1);
        assertThat(result.curve()).allMatch(point -> point.multipliers()[0] == 50);
        assertThat(Trials.exactly(Trials.PAPER, result.policy()).lagrangian(Trials.PAPER.problem(), new double[] {50}))
                .isCloseTo(9.715110975, within(0.02));
    }

    @ParameterizedTest
    @ValueSource(strings = {"q-learning", "dqn"})
    @Tag("long")
    void theTextbookAlgorithmsLearnAnUnconstrainedProblem(String agent) {
        Settings settings = Trials.settings("textbook", true, "lambda", 0, "rounds", 20);
        TrainingResult result = Trainer.of(agent, agent.equals("dqn") ? settings.with("updates", 2000) : settings)
                .train(new NomaEnvironment(Trials.PAPER), TrainingListener.silent());
        assertThat(Trials.exactly(Trials.PAPER, result.policy()).throughput()).isGreaterThan(14);
        assertThat(result.confirmed()).isFalse();
    }

    @Test
    void everySlotCountsAgainstTheBudget() {
        Environment inner = new NomaEnvironment(Scenarios.example("jam"));
        AtomicLong played = new AtomicLong();
        Environment counting = new Environment() {
            @Override
            public Problem problem() {
                return inner.problem();
            }

            @Override
            public State reset(long seed) {
                return inner.reset(seed);
            }

            @Override
            public State reset() {
                return inner.reset();
            }

            @Override
            public Step step(int action) {
                played.incrementAndGet();
                return inner.step(action);
            }
        };
        TrainingResult result = Trainer.of("q-learning", Trials.settings("steps", 123_457, "memory", 1, "rounds", 20))
                .train(counting, TrainingListener.silent());
        assertThat(result.steps()).isEqualTo(played.get()).isBetween(123_000L, 123_457L);
        assertThat(result.blackBox())
                .as("fading with memory is no reason to stop sharing for a learner that remembers")
                .isFalse();
    }

    @Test
    void aBudgetThatCannotConfirmSaysWhatWould() {
        Scenario urllc = Scenarios.example("urllc");
        TrainingResult result = Trials.train(urllc, "q-learning", "rounds", 30);
        assertThat(result.confirmed()).isFalse();
        assertThat(Trials.exactly(urllc, result.policy()).keepsLimits(urllc.problem()))
                .isTrue();
        assertThat(result.advice()).contains("steps would be needed");
        assertThat(Trials.train(
                                urllc,
                                "q-learning",
                                "rounds",
                                30,
                                "steps",
                                result.stepsNeeded().orElseThrow())
                        .confirmed())
                .isTrue();
    }

    @Test
    void anUnreachableLimitIsNeverConfirmed() {
        Scenario scenario = Trials.PAPER.withMaxOutages(0.01);
        TrainingResult result = Trials.train(scenario, "q-learning");
        assertThat(result.confirmed()).isFalse();
        assertThat(result.stepsNeeded()).isEmpty();
        assertThat(Trials.exactly(scenario, result.policy()).outage()[0]).isCloseTo(0.0127, within(0.001));
    }

    @Test
    void confirmedPoliciesBreakTheLimitNoMoreOftenThanTheConfidenceAllows() {
        long broken = IntStream.rangeClosed(1, 150)
                .mapToObj(seed -> Trials.train(
                        Trials.PAPER, "q-learning", "seed", seed, "steps", 20_000, "rounds", 25, "confidence", 0.8))
                .filter(result -> result.confirmed()
                        && !Trials.exactly(Trials.PAPER, result.policy()).keepsLimits(Trials.PAPER.problem()))
                .count();
        // Some must break, or the bound is far looser than stated.
        assertThat(broken).isBetween(1L, 30L);
    }

    @Test
    void qLearningRefusesATableThatDoesNotFit() {
        assertThatThrownBy(() -> Trials.train(Scenarios.example("motorway"), "q-learning", "form", "joint"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("DQN");
    }
}
