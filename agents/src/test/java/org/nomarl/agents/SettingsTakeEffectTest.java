package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;

/** Each setting of each agent and level is changed in turn. The run must differ, or say why it cannot. */
class SettingsTakeEffectTest {
    private static final Scenario ROAD = Trials.ROAD.withMaxOutages(0.2);
    private static final LogSummary LOG = Trials.randomLog(ROAD, 3000, 1);

    /** The level has tests of its own, and so do checkpoints, which must not change a result. */
    private static final Set<String> TESTED_ELSEWHERE = Set.of("blackBox", "checkpointSeconds");

    private static Object other(Setting setting) {
        return switch (setting.name()) {
            case "confidence" -> 0.9;
            case "memory", "gradedUntil" -> 1;
            case "lambda", "bags" -> 2;
            case "replaySize", "leastTries" -> 60;
            case "clip" -> 0.001;
            case "updater" -> "pid";
            case "activation" -> "tanh";
            case "loss" -> "huber";
            default -> halvedOrFlipped(setting.value());
        };
    }

    private static Object halvedOrFlipped(Object value) {
        if (value instanceof Double number) {
            return number < 1e-6 ? 0.5 : number / 2;
        }
        if (value instanceof Number whole) {
            return whole.longValue() < 2 ? whole.longValue() + 2 : whole.longValue() / 2;
        }
        return !(Boolean) value;
    }

    private static Settings brief(String agent, boolean blackBox) {
        Settings brief = agent.equals("fqi") || agent.equals("cql")
                ? Settings.defaults()
                : Trials.settings("blackBox", blackBox, "steps", 8000);
        return switch (agent) {
            case "dqn", "cql" ->
                brief.with("rounds", 4)
                        .with("updates", 24)
                        .with("batchSize", 32)
                        .with("hiddenUnits", 8)
                        .with("learningRate", 0.1);
            case "ppo" ->
                (blackBox ? brief : brief.with("replayedSteps", 8000))
                        .with("rounds", 4)
                        .with("batchSize", 100)
                        .with("regrade", false)
                        .with("hiddenUnits", 8);
            default -> (blackBox ? brief.with("steps", 100_000) : brief).with("rounds", 4);
        };
    }

    private static TrainingResult train(String agent, Settings settings) {
        Trainer trainer = Trainer.of(agent, settings);
        return trainer.isOffline()
                ? trainer.train(ROAD.problem(), LOG, TrainingListener.silent())
                : trainer.train(new NomaEnvironment(ROAD), TrainingListener.silent());
    }

    private static List<Object> course(TrainingResult result) {
        return List.of(
                result.estimate().throughput(),
                Arrays.toString(result.outageBounds()),
                result.curve().stream()
                        .map(point -> List.of(point.steps(), point.loss(), point.multipliers()[0]))
                        .toList());
    }

    private static boolean actsOrSaysWhyNot(String agent, Settings usual, List<Object> usualCourse, Setting setting) {
        String idle = setting.name() + " would have no effect";
        try {
            TrainingResult result = train(agent, usual.with(setting.name(), other(setting)));
            return !course(result).equals(usualCourse)
                    || result.warnings().stream().anyMatch(warning -> warning.contains(idle));
        } catch (InvalidInputException refused) {
            assertThat(refused).hasMessageContaining("would have no effect");
            return true;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "q-learning, false",
        "q-learning, true",
        "dqn, false",
        "dqn, true",
        "ppo, false",
        "ppo, true",
        "fqi, false",
        "cql, false"
    })
    void noSettingIsIgnoredInSilence(String agent, boolean blackBox) {
        Settings usual = brief(agent, blackBox);
        List<Object> course = course(train(agent, usual));

        assertThat(course(train(agent, usual))).isEqualTo(course);
        assertThat(Trainer.of(agent, usual).settings().stream()
                        .filter(setting -> !TESTED_ELSEWHERE.contains(setting.name())
                                && !actsOrSaysWhyNot(agent, usual, course, setting))
                        .map(Setting::name))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTargetIntervalOutlastsItsRound(boolean blackBox) {
        Settings sixUpdatesARound = brief("dqn", blackBox);

        assertThat(course(train("dqn", sixUpdatesARound.with("targetInterval", 10))))
                .isNotEqualTo(course(train("dqn", sixUpdatesARound.with("targetInterval", 20))));
    }

    @ParameterizedTest
    @CsvSource({
        "q-learning, optimism, 1, --black-box",
        "q-learning, learningRate, 0.5, relabel=false",
        "dqn, pidIntegral, 1, updater=pid"
    })
    void aRefusalSaysWhatTheSettingNeeds(String agent, String name, double value, String needed) {
        assertThatThrownBy(() -> train(agent, Trials.settings(name, value)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(name, needed);
    }
}
