package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.Environment;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.mixing.ColumnGeneration;
import org.nomarl.planning.internal.mixing.MixtureProgram;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.pass.BackwardPass;
import org.nomarl.planning.internal.pass.Prices;

/** Every learner on queues, ages and weights, in both forms and at both levels, at small sizes. */
class TrafficLearningTest {
    private static Scenario shortened(String example, int slots) {
        Scenario scenario = Scenarios.example(example);
        Problem problem = scenario.problem();
        return scenario.withProblem(new Problem(
                slots, problem.users(), problem.actions().superposedUsers(), problem.powerSplits(), problem.band()));
    }

    /** The best objective on the true channel, by column generation on the backward pass. */
    private static double optimum(Scenario scenario) {
        record Found(Score score) implements ColumnGeneration.Column {}
        double[] failures = new Receiver(scenario).failureProbabilities();
        BackwardPass pass = new BackwardPass(
                AckModel.of(scenario.problem(), (signal, earlier, heard) -> failures[signal.id()]),
                IntStream.range(0, scenario.problem().actionCount()).toArray());
        ColumnGeneration<Found> columns = new ColumnGeneration<>(
                new MixtureProgram(scenario.problem().limitBounds()),
                asked -> asked.stream()
                        .map(prices -> new Found(pass.score(prices)))
                        .toList());
        columns.generate(Prices.of(new double[scenario.problem().limits().size()]));
        columns.reachFeasibility(1e-9, 100);
        columns.improve(1e-9, 100);
        return columns.score().objective();
    }

    private static void assertLearned(Scenario scenario, TrainingResult result, double share) {
        Score exact = Trials.exactly(scenario, result.policy());

        assertThat(result.confirmed()).isTrue();
        assertThat(exact.keepsLimits(scenario.problem())).isTrue();
        assertThat(exact.objective() / optimum(scenario)).isBetween(share, 1 + 1e-9);
        assertThat(result.estimate().objective()).isCloseTo(exact.objective(), withinPercentage(3));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            alerts,  planner,    rounds 20, 0.97
            updates, planner,    rounds 20, 0.95
            flows,   planner,    rounds 5, 0.995
            alerts,  planner,    form per-user, 0.92
            flows,   q-learning, modelFree true rounds 20, 0.98
            flows,   dqn,        modelFree true rounds 10, 0.95
            flows,   ppo,        modelFree true rounds 10, 0.95
            """)
    void onlineLearnersComeNearTheOptimum(String example, String agent, String settings, double share) {
        Scenario scenario = shortened(example, 8);

        assertLearned(
                scenario, Trials.train(scenario, agent, (Object[]) ("steps 300000 " + settings).split(" ")), share);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            updates, dqn,        rounds 20 updates 1000, 0.9
            alerts,  dqn,        form per-user updates 600, 0.88
            updates, ppo,        form per-user replayedSteps 300000, 0.8
            """)
    @Tag("long")
    void soDoModelBasedNetworks(String example, String agent, String settings, double share) {
        onlineLearnersComeNearTheOptimum(example, agent, settings, share);
    }

    @ParameterizedTest
    @CsvSource({"alerts, fqi, rounds 10, 0.9", "updates, fqi, rounds 10, 0.9", "flows, cql, rounds 2 updates 200, 0.97"
    })
    void offlineLearnersComeNearTheOptimum(String example, String agent, String settings, double share) {
        Scenario scenario = shortened(example, 6);
        Environment environment = new NomaEnvironment(scenario);
        UniformRandomProvider random = Seeds.stream(1);
        List<LoggedSlot> log = new ArrayList<>();
        for (int episode = 1; episode <= 80_000; episode++) {
            for (State state = environment.reset(); state.slotsLeft() > 0; ) {
                JointAction action = scenario.problem().randomAction(random);
                Step step = environment.step(action);
                log.add(LoggedSlot.of(episode, 7 - state.slotsLeft(), action, step.acks(), List.of(), true));
                state = step.state();
            }
        }

        assertLearned(
                scenario,
                Trainer.of(agent, Trials.settings((Object[]) settings.split(" ")))
                        .train(scenario.problem(), LogSummary.of(log, scenario.problem()), TrainingListener.silent()),
                share);
    }
}
