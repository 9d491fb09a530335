package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Environment;
import org.nomarl.env.Feature;
import org.nomarl.env.LagrangianReward;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.User;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.ProblemFormat;
import org.nomarl.models.Policies;
import org.nomarl.models.Policy;
import org.nomarl.models.SavedPolicy;
import org.nomarl.models.Score;

class ModelFreeTest {
    private static final Scenario ROAD = Scenarios.example("road").withMaxOutages(0.1);
    private static final Scenario PAPER = Trials.PAPER;

    @TempDir
    Path folder;

    private static TrainingResult train(Environment environment, String agent, Object... settings) {
        return Trainer.of(agent, Trials.settings(settings)).train(environment, TrainingListener.silent());
    }

    @ParameterizedTest
    @CsvSource({"q-learning, 3000000", "dqn, 600000", "ppo, 600000"})
    void eachAgentLearnsFromRewardsAndCostsWithoutHearingAnAcknowledgement(String agent, int steps) {
        Environment deaf = new OwnEnvironment(
                ROAD,
                (problem, from, action, usual) ->
                        new Step(usual.state(), 0, usual.reward(), usual.costs(), usual.terminated(), false));
        TrainingResult result = train(deaf, agent, "blackBox", true, "steps", steps, "rounds", 40);
        Score exact = Trials.exactly(ROAD, result.policy());

        assertThat(result.blackBox()).isTrue();
        assertThat(result.confirmed()).isTrue();
        assertThat(exact.keepsLimits(ROAD.problem())).isTrue();
        assertThat(exact.throughput()).isGreaterThan(13);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dqn", "ppo"})
    void aNetworkThatBarelyMovesLearnsNothing(String agent) {
        TrainingResult result =
                Trials.train(ROAD, agent, "blackBox", true, "steps", 600_000, "rounds", 40, "learningRate", 1e-9);

        assertThat(result.confirmed() ? Trials.exactly(ROAD, result.policy()).throughput() : 0)
                .isLessThan(7);
    }

    static Stream<Arguments> brokenRules() {
        OwnEnvironment.Change charging = (problem, from, action, usual) ->
                usual.withReward(usual.reward() - problem.actions().power(action, 0));
        OwnEnvironment.Change blocked = (problem, from, action, usual) ->
                from.slotsLeft() == 1 ? Step.of(problem, from, action, usual.acks() & ~1L) : usual;
        OwnEnvironment.Change hurried = (problem, from, action, usual) ->
                from.backlog(0) < 12 ? Step.of(problem, from, action, usual.acks() & ~2L) : usual;
        OwnEnvironment.Change lenient = (problem, from, action, usual) -> new Step(
                usual.state(),
                usual.acks(),
                usual.reward(),
                new double[] {usual.costs()[0] / 2},
                usual.terminated(),
                false);
        return Stream.of(
                Arguments.of(charging, "reward is not the packets"),
                Arguments.of(blocked, "user 1's acknowledgements depend on the slots left"),
                Arguments.of(hurried, "user 2's acknowledgements depend on the"),
                Arguments.of(lenient, "costs are not"));
    }

    @ParameterizedTest
    @MethodSource("brokenRules")
    void aSimulatorThatLeavesTheRulesBecomesABlackBoxWithinTheSameBudget(OwnEnvironment.Change change, String reason) {
        OwnEnvironment environment = new OwnEnvironment(ROAD, change);
        TrainingResult result = train(environment, "q-learning", "steps", 400_000, "rounds", 20);

        assertThat(result.blackBox()).isTrue();
        assertThat(result.warnings()).singleElement().asString().contains(reason, "model-free");
        assertThat(result.steps()).isEqualTo(environment.steps).isBetween(399_000L, 400_000L);
    }

    @Test
    void aSimulatorThatFollowsTheRulesKeepsSharing() {
        for (int seed = 1; seed <= 10; seed++) {
            TrainingResult result = train(
                    new OwnEnvironment(PAPER, (problem, from, action, usual) -> usual),
                    "q-learning",
                    "seed",
                    seed,
                    "steps",
                    200_000,
                    "rounds",
                    30);

            assertThat(result.blackBox()).isFalse();
            assertThat(result.warnings()).isEmpty();
        }
    }

    @Test
    void theEnvironmentsOwnRewardIsWhatIsMaximised() {
        // Each packet to the throughput user now loses a point, so the best policy sends it none.
        Environment reversed =
                new OwnEnvironment(ROAD, (problem, from, action, usual) -> usual.withReward(-usual.reward()));
        TrainingResult result = train(reversed, "q-learning", "steps", 2_000_000, "rounds", 40);

        assertThat(result.confirmed()).isTrue();
        assertThat(Trials.exactly(ROAD, result.policy()).throughput()).isLessThan(0.2);
    }

    @Test
    void aRunThatFellBackResumesAsABlackBox() {
        Trainer trainer = Trainer.of("q-learning", Trials.settings("steps", 100_000, "checkpointSeconds", 0));
        Function<Double, TrainingResult> run = stopAt -> trainer.train(
                new OwnEnvironment(ROAD, (problem, from, action, usual) -> usual.withReward(-usual.reward())),
                RunFolder.resume(folder, ROAD.toJson()),
                Trials.stoppingAt(stopAt));

        assertThatThrownBy(() -> run.apply(0.4)).hasMessage("stopped");
        TrainingResult resumed = run.apply(2.0);

        assertThat(resumed.toJson())
                .isEqualTo(trainer.train(
                                new OwnEnvironment(
                                        ROAD, (problem, from, action, usual) -> usual.withReward(-usual.reward())),
                                TrainingListener.silent())
                        .toJson());
        assertThat(SavedPolicy.read(folder.resolve("policy.json")).settings()).containsEntry("blackBox", true);
    }

    @Test
    void anAgentThatReadsAcknowledgementsIsNeverCalledABlackBox() {
        Supplier<Agent> old = () -> new Agent() {
            @Override
            public void start(Task task) {}

            @Override
            public int act(State state, int history, Round round) {
                return 0;
            }

            @Override
            public double learn(Round round) {
                return 0;
            }

            @Override
            public Policy greedyPolicy() {
                return (state, history) -> 0;
            }
        };
        Environment invalid = new LagrangianReward(new NomaEnvironment(PAPER), 1);
        TrainingResult result =
                Trainer.of("old", old, Trials.settings("steps", 10_000)).train(invalid, TrainingListener.silent());

        assertThat(result.blackBox()).isFalse();
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("TransitionAgent"));
        assertThatThrownBy(() -> Trainer.of("old", old, Trials.settings("blackBox", true))
                        .train(invalid, TrainingListener.silent()))
                .hasMessageContaining("cannot be model-free");
    }

    /** In each slot one of the two users is jammed, and a continuous feature says which. */
    private static final class Jammer implements Environment {
        private final Problem problem = new Problem(
                        3, List.of(User.throughput(List.of(1)), User.throughput(List.of(1))), 1, List.of(List.of(1.0)))
                .withFeatures(List.of(Feature.continuous("bearing", -1, 1)));
        private Random random = new Random(0);
        private State state;

        @Override
        public Problem problem() {
            return problem;
        }

        @Override
        public State reset(long seed) {
            random = new Random(seed);
            return reset();
        }

        @Override
        public State reset() {
            state = problem.initialState().withFeatures(random.nextDouble(-1, 1));
            return state;
        }

        @Override
        public Step step(int action) {
            Step step = Step.of(problem, state, action, action == (state.feature(0) > 0 ? 1 : 0) ? 1L << action : 0)
                    .withFeatures(random.nextDouble(-1, 1));
            state = step.state();
            return step;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"q-learning", "dqn", "ppo"})
    void featuresAreLearnedFromAndSavedWithThePolicy(String agent) {
        Jammer jammer = new Jammer();
        TrainingResult result = Trainer.of(agent, Trials.settings("steps", 60_000, "rounds", 12))
                .train(
                        jammer,
                        RunFolder.create(
                                folder, ProblemFormat.write(jammer.problem()).toString()),
                        TrainingListener.silent());
        Policy loaded = Policies.load(folder, jammer.problem()).draw(0);

        assertThat(result.estimate().throughput()).isGreaterThan(2.7);
        assertThat(DoubleStream.of(-0.6, 0.6).mapToInt(bearing -> loaded.action(new State(2).withFeatures(bearing), 0)))
                .containsExactly(0, 1);
    }
}
