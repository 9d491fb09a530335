package org.nomarl.env.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nomarl.env.Action;
import org.nomarl.env.Environment;
import org.nomarl.env.EnvironmentContract;
import org.nomarl.env.LagrangianReward;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;

class EnvironmentTest {
    @ParameterizedTest
    @MethodSource("org.nomarl.env.channel.Scenarios#examples")
    void everyExampleKeepsTheContract(String name) {
        Environment environment = new NomaEnvironment(Scenarios.example(name));
        assertThatCode(() -> EnvironmentContract.verify(environment)).doesNotThrowAnyException();
        assertThatCode(() -> EnvironmentContract.verify(
                        new LagrangianReward(environment, environment.problem().limitBounds())))
                .doesNotThrowAnyException();
    }

    @Test
    void theContractCatchesAnEnvironmentThatIgnoresItsSeed() {
        Environment inner = new NomaEnvironment(Scenarios.example("paper"));
        Environment forgetful = new Environment() {
            @Override
            public Problem problem() {
                return inner.problem();
            }

            @Override
            public State reset(long seed) {
                return inner.reset();
            }

            @Override
            public State reset() {
                return inner.reset();
            }

            @Override
            public Step step(int action) {
                return inner.step(action);
            }
        };
        assertThatThrownBy(() -> EnvironmentContract.verify(forgetful))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("same seed");
    }

    @Test
    void theLagrangianRewardPricesTheOutageInTheLastSlotOnly() {
        Environment environment = new LagrangianReward(new NomaEnvironment(Scenarios.example("paper")), 10);
        int silence =
                environment.problem().actions().indexOf(new Action(List.of(0, 1), List.of(0.0, 0.0), List.of(0, 0)));
        environment.reset(1);
        assertThat(Stream.generate(() -> environment.step(silence).reward()).limit(4))
                .containsExactly(0.0, 0.0, 0.0, 10 * (0.1 - 1));
    }

    @Test
    void aBatchFollowsTheRulesAndTheFailureProbabilities() {
        Scenario scenario = Scenarios.example("paper");
        Problem problem = scenario.problem();
        int action = problem.actions().indexOf(new Action(List.of(1, 0), List.of(0.1, 0.9), List.of(4, 2)));
        int[] actions = IntStream.generate(() -> action).limit(50_000).toArray();
        EnvironmentBatch batch = new EnvironmentBatch(scenario, actions.length, 5);
        batch.reset();
        batch.step(actions);
        assertThat(IntStream.range(0, actions.length))
                .allMatch(
                        lane -> batch.state(lane).equals(problem.next(problem.initialState(), action, batch.acks(lane)))
                                && batch.reward(lane) == problem.reward(action, batch.acks(lane)));
        double missed = IntStream.range(0, actions.length)
                        .filter(lane -> (batch.acks(lane) & 1) == 0)
                        .count()
                / (double) actions.length;
        assertThat(missed).isCloseTo(new Receiver(scenario).failureProbabilities()[2 * action + 1], within(0.004));
    }
}
