package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.Step;
import org.nomarl.env.User;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policies;
import org.nomarl.models.Score;

/** Model-free Q-learning, DQN and PPO with a Q-function that has a term for each user. */
class DecomposedQTest {
    private static final Scenario RUSH = Scenarios.example("rush");
    private static final double RUSH_BOUND = 45.472;
    private static final Scenario ROAD = Trials.ROAD.withMaxOutages(0.1);

    @TempDir
    Path folder;

    private static Trainer trainer(String agent, Object... settings) {
        return Trainer.of(agent, Trials.settings(settings).with("modelFree", true));
    }

    private static TrainingResult train(Environment environment, String agent, Object... settings) {
        return trainer(agent, settings).train(environment, TrainingListener.silent());
    }

    /** An actor moves its bids only a little in each batch, so it needs more of them. */
    private static int stepsOnRush(String agent) {
        return agent.equals("ppo") ? 1_600_000 : 800_000;
    }

    /** The share of {@code rush}'s bound; 0 unless every limit was confirmed and is kept. */
    private static double shareOfRush(TrainingResult result) {
        Score truth = Trials.simulated(RUSH, result.policy(), 5000);
        return result.confirmed() && truth.keepsLimits(RUSH.problem()) ? truth.throughput() / RUSH_BOUND : 0;
    }

    @ParameterizedTest
    @ValueSource(strings = {"q-learning", "dqn", "ppo"})
    void tenUsersAreLearnedWithinTheirLimits(String agent) {
        TrainingResult result = train(new NomaEnvironment(RUSH), agent, "steps", stepsOnRush(agent), "rounds", 40);

        assertThat(result.perUser()).isTrue();
        assertThat(result.blackBox()).isTrue();
        assertThat(shareOfRush(result)).isGreaterThan(0.85);
    }

    /** The gates and PPO's critic still learn here, so this shows that they do not do the network's work. */
    @ParameterizedTest
    @ValueSource(strings = {"dqn", "ppo"})
    void aFrozenNetworkFailsWhatTheTrainedOnePasses(String agent) {
        TrainingResult result = train(
                new NomaEnvironment(RUSH), agent, "steps", stepsOnRush(agent), "rounds", 40, "learningRate", 1e-9);

        assertThat(result.perUser()).isTrue();
        assertThat(shareOfRush(result)).isLessThan(0.4);
    }

    /** The simulator hides who acknowledged, pays in other units, and has no lanes. */
    @ParameterizedTest
    @CsvSource({"q-learning, 100", "dqn, 0.001"})
    void aSimulatorIsLearnedFromItsOwnRewardsAndCostsAlone(String agent, double pay) {
        Environment deaf = new OwnEnvironment(
                ROAD,
                (problem, from, action, usual) ->
                        new Step(usual.state(), 0, pay * usual.reward(), usual.costs(), usual.terminated(), false));

        TrainingResult result = train(deaf, agent, "form", "per-user", "steps", 500_000, "rounds", 40);
        Score exact = Trials.exactly(ROAD, result.policy());

        assertThat(result.perUser()).isTrue();
        assertThat(result.confirmed()).isTrue();
        assertThat(exact.keepsLimits(ROAD.problem())).isTrue();
        assertThat(exact.throughput()).isGreaterThan(13);
    }

    @ParameterizedTest
    @CsvSource({
        "road, q-learning, seed, 1, false",
        "road, dqn, form, per-user, true",
        "crossing, q-learning, seed, 1, true",
        "crossing, dqn, seed, 1, false",
        "alerts, dqn, seed, 1, true",
        "alerts, dqn, textbook, true, false",
        "alerts, q-learning, optimism, 1, false",
        "lanes, q-learning, updater, pid, true",
        "lanes, ppo, seed, 1, false",
        "rush, ppo, seed, 1, true",
        "rush, ppo, gae, 0.9, false"
    })
    void theFormFollowsTheSizeAndTheSettings(String example, String agent, String name, String value, boolean perUser) {
        TrainingResult result =
                train(new NomaEnvironment(Scenarios.example(example)), agent, name, value, "steps", 3000, "rounds", 2);

        assertThat(result.perUser()).isEqualTo(perUser);
        assertThat(result.toJson()).contains(perUser ? "\"per-user\"" : "\"joint\"");
    }

    @Test
    void aSmallSimulatorThatDeclaresNothingKeepsThePlainTable() {
        Environment own = new OwnEnvironment(Scenarios.example("three"), (problem, from, action, usual) -> usual);

        assertThat(train(own, "q-learning", "steps", 3000, "rounds", 2).perUser())
                .isFalse();
    }

    @Test
    void tooManyRowsAreRefusedAtOnce() {
        Problem huge = new Problem(
                1000,
                List.of(User.reliable(1500, 0.1, List.of(0, 2)), User.throughput(List.of(0, 1))),
                2,
                List.of(List.of(0.5, 0.5)));

        assertThatThrownBy(() -> trainer("dqn", "form", "per-user").check(huge))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("form", "above the limit of");
    }

    @Test
    void aUsersOwnUpdaterMovesTheMultipliers() {
        TrainingResult result = trainer("q-learning", "steps", 20_000, "rounds", 6)
                .withUpdater(() -> (multiplier, cost, target, unit) -> 777)
                .train(new NomaEnvironment(RUSH), TrainingListener.silent());

        assertThat(result.perUser()).isTrue();
        assertThat(result.multipliers()).containsOnly(777);
    }

    @ParameterizedTest
    @CsvSource({"q-learning, cqi", "dqn, updates", "ppo, rush"})
    void aStoppedRunEndsAsAnUnbrokenOneAndItsPolicyIsSavedWhole(String agent, String example) {
        Scenario scenario = Scenarios.example(example);
        Trainer trainer = trainer(agent, "steps", 40_000, "rounds", 6, "checkpointSeconds", 0);
        Function<Double, TrainingResult> run = stopAt -> trainer.train(
                new NomaEnvironment(scenario), RunFolder.resume(folder, scenario.toJson()), Trials.stoppingAt(stopAt));

        assertThatThrownBy(() -> run.apply(0.2)).hasMessage("stopped");
        TrainingResult resumed = run.apply(2.0);
        Mixture saved = Policies.load(folder, scenario.problem());

        assertThat(resumed.perUser()).isTrue();
        assertThat(resumed.toJson())
                .isEqualTo(trainer.train(new NomaEnvironment(scenario), TrainingListener.silent())
                        .toJson());
        assertThat(Trials.simulated(scenario, saved, 300).objective())
                .isEqualTo(Trials.simulated(scenario, resumed.policy(), 300).objective());
    }
}
