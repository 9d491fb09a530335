package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.nn.Activation;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Environment;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.SavedPolicy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;

class OwnNetworkTest {
    private static final NetworkFactory RESIDUAL = (inputs, outputs) -> new SequentialBlock()
            .add(Linear.builder().setUnits(32).build())
            .addSingleton(signal -> signal.add(signal.tanh().mul(0.5)))
            .add(Activation.reluBlock())
            .add(Linear.builder().setUnits(outputs).build());

    /** Continuous features keep the policy a network, where few states would make it a table. */
    private static final class Noisy implements Environment {
        private final Environment inner =
                new NomaEnvironment(Scenarios.example("road").withMaxOutages(0.2));
        private final Problem problem = inner.problem().withFeatures(List.of(Feature.continuous("noise", 0, 1)));

        @Override
        public Problem problem() {
            return problem;
        }

        @Override
        public State reset(long seed) {
            return inner.reset(seed).withFeatures(0.5);
        }

        @Override
        public State reset() {
            return inner.reset().withFeatures(0.5);
        }

        @Override
        public Step step(int action) {
            return inner.step(action).withFeatures(0.25);
        }
    }

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"dqn", "ppo"})
    void aUsersBlockIsSavedAndLoadedWithTheSameScore(String agent) {
        Scenario scenario = Scenarios.example("road").withMaxOutages(0.2);
        TrainingResult result = Trainer.of(
                        agent,
                        Trials.settings(
                                "steps",
                                30_000,
                                "rounds",
                                6,
                                agent.equals("dqn") ? "updates" : "replayedSteps",
                                agent.equals("dqn") ? 300 : 30_000))
                .withNetwork(RESIDUAL)
                .train(new Noisy(), RunFolder.create(folder, scenario.toJson()), TrainingListener.silent());
        Path file = folder.resolve("policy.json");

        assertThat(play(SavedPolicy.read(file, RESIDUAL).policy()))
                .usingRecursiveComparison()
                .isEqualTo(play(result.policy()));
        assertThatThrownBy(() -> SavedPolicy.read(file))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("NetworkFactory");
    }

    private static Score play(Mixture policy) {
        return new Episodes(new Noisy(), policy.history(), 1, 1)
                .play(200, new MixturePlayer(policy, Seeds.stream(1)))
                .score();
    }

    /** On {@code road}, unlike {@code paper}, the counts alone get nowhere near this. */
    @ParameterizedTest
    @CsvSource({"dqn, updates, 3000", "ppo, replayedSteps, 800000"})
    void aUsersBlockLearnsFromSharedExperience(String agent, String effort, int amount) {
        TrainingResult result = Trainer.of(agent, Trials.settings(effort, amount, "rounds", 30, "steps", 400_000))
                .withNetwork(RESIDUAL)
                .train(new NomaEnvironment(Trials.ROAD), TrainingListener.silent());

        assertThat(Trials.confirmedShareOfRoad(result)).isGreaterThan(0.9);
    }

    @Test
    void aBlockOfTheWrongSizeIsRefused() {
        Trainer trainer = Trainer.of("ppo", Trials.settings("steps", 1000))
                .withNetwork((inputs, outputs) -> Linear.builder().setUnits(3).build());

        assertThatThrownBy(() -> trainer.train(new NomaEnvironment(Trials.PAPER), TrainingListener.silent()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("outputs");
    }

    @ParameterizedTest
    @CsvSource({"dqn, false", "dqn, true", "ppo, true"})
    void trainingsSideBySideEachGetWhatTheyGetAlone(String agent, boolean blackBox) {
        IntFunction<List<Double>> losses = seed -> Trials.train(
                        Trials.PAPER,
                        agent,
                        "blackBox",
                        blackBox,
                        "seed",
                        seed,
                        "steps",
                        30_000,
                        "rounds",
                        6,
                        agent.equals("dqn") ? "updates" : "epochs",
                        agent.equals("dqn") ? 60 : 2)
                .curve()
                .stream()
                .map(CurvePoint::loss)
                .toList();

        assertThat(IntStream.range(0, 3)
                        .mapToObj(seed -> CompletableFuture.supplyAsync(
                                () -> losses.apply(seed), task -> new Thread(task).start()))
                        .toList()
                        .stream()
                        .map(CompletableFuture::join))
                .containsExactlyElementsOf(
                        IntStream.range(0, 3).mapToObj(losses).toList());
    }
}
