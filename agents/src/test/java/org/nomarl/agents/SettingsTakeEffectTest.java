package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.User;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;

/** Each setting of each agent and level is changed in turn. The run must differ, or say why it cannot. */
class SettingsTakeEffectTest {
    private static final Scenario SMALL = Trials.ROAD
            .withProblem(new Problem(
                    4,
                    List.of(User.reliable(5, 0.2, List.of(0, 1, 2)), User.throughput(List.of(0, 1, 2))),
                    2,
                    List.of(List.of(0.3, 0.7), List.of(0.6, 0.4), List.of(0.9, 0.1))))
            .withGains(3e-8, 3e-8);
    private static final LogSummary LOG = Trials.randomLog(SMALL, 1500, 1);

    /** These have tests of their own. Checkpoints must not change a result, and a ban changes only a policy that drops. */
    private static final Set<String> TESTED_ELSEWHERE = Set.of("blackBox", "checkpointSeconds", "noDropping");

    private static Object other(Setting setting) {
        return switch (setting.name()) {
            case "confidence" -> 0.9;
            case "memory", "gradedUntil" -> 1;
            case "lambda", "bags" -> 2;
            case "replaySize", "leastTries" -> 30;
            case "clip" -> 0.001;
            case "updater" -> "pid";
            case "activation" -> "tanh";
            case "form" -> "per-user";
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
                : Trials.settings("blackBox", blackBox, "steps", 4000);
        return switch (agent) {
            case "dqn", "cql" ->
                brief.with("rounds", 4)
                        .with("updates", 48)
                        .with("targetInterval", 30)
                        .with("batchSize", 32)
                        .with("hiddenUnits", 8)
                        .with("learningRate", 0.1);
            case "ppo" ->
                (blackBox ? brief.with("steps", 12_000) : brief.with("replayedSteps", 4000))
                        .with("learningRate", 0.05)
                        .with("rounds", 4)
                        .with("batchSize", 100)
                        .with("regrade", false)
                        .with("hiddenUnits", 8);
            default -> (blackBox ? brief.with("steps", 20_000) : brief).with("rounds", 4);
        };
    }

    private static TrainingResult train(String agent, Settings settings) {
        Trainer trainer = Trainer.of(agent, settings);
        return trainer.isOffline()
                ? trainer.train(SMALL.problem(), LOG, TrainingListener.silent())
                : trainer.train(new NomaEnvironment(SMALL), TrainingListener.silent());
    }

    private static List<Object> course(TrainingResult result) {
        return List.of(
                result.estimate().throughput(),
                Arrays.toString(result.outageBounds()),
                result.curve().stream()
                        .map(point -> List.of(
                                point.steps(), point.loss(), point.estimate().throughput(), point.multipliers()[0]))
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
    @ValueSource(booleans = {false, true})
    @Tag("long")
    void noSettingOfPpoIsIgnoredInSilence(boolean blackBox) {
        noSettingIsIgnoredInSilence("ppo", blackBox);
    }

    /** In runs this short, a setting can fail to matter by luck, so it gets a few seeds. */
    @ParameterizedTest
    @CsvSource({"q-learning, false", "q-learning, true", "dqn, false", "dqn, true", "fqi, false", "cql, false"})
    void noSettingIsIgnoredInSilence(String agent, boolean blackBox) {
        assertNoneIgnored(agent, brief(agent, blackBox), TESTED_ELSEWHERE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"q-learning", "dqn", "ppo"})
    void noSettingOfADecomposedQIsIgnoredInSilence(String agent) {
        assertNoneIgnored(
                agent,
                Trials.settings("blackBox", true, "form", "per-user", "steps", 12_000, "rounds", 12),
                Set.of("blackBox", "checkpointSeconds", "noDropping", "form"));
    }

    private static void assertNoneIgnored(String agent, Settings brief, Set<String> skipped) {
        List<Setting> silent = new ArrayList<>(Trainer.of(agent, brief).settings());
        silent.removeIf(setting -> skipped.contains(setting.name()));
        for (int seed = 1; seed <= 5 && !silent.isEmpty(); seed++) {
            Settings usual = brief.with("seed", seed);
            List<Object> course = course(train(agent, usual));
            assertThat(course(train(agent, usual))).isEqualTo(course);
            silent.removeIf(setting -> actsOrSaysWhyNot(agent, usual, course, setting));
        }

        assertThat(silent).extracting(Setting::name).isEmpty();
    }

    /** Whether some component sends user 1 nothing in the last slot, though its whole payload is left. */
    private static boolean drops(TrainingResult result) {
        State last = new State(1, SMALL.problem().payloads());
        return result.policy().components().stream()
                .anyMatch(part ->
                        (SMALL.problem().action(part.policy().action(last, 0)).served() & 1) == 0);
    }

    /** At a multiplier of 0, dropping pays. A short run may still miss that, so it gets a few seeds. */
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
    void aBanStopsTheDroppingThatARunWouldLearn(String agent, boolean blackBox) {
        Settings tempted = IntStream.rangeClosed(1, 5)
                .mapToObj(seed -> brief(agent, blackBox).with("lambda", 0).with("seed", seed))
                .filter(settings -> drops(train(agent, settings)))
                .findFirst()
                .orElseThrow();

        assertThat(drops(train(agent, tempted.with("noDropping", true)))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTargetIntervalOutlastsItsRound(boolean blackBox) {
        Settings sixUpdatesARound = brief("dqn", blackBox).with("updates", 24);

        assertThat(course(train("dqn", sixUpdatesARound.with("targetInterval", 10))))
                .isNotEqualTo(course(train("dqn", sixUpdatesARound.with("targetInterval", 20))));
    }

    @ParameterizedTest
    @CsvSource({
        "q-learning, optimism, 1, --model-free",
        "q-learning, learningRate, 0.5, relabel=false",
        "dqn, pidIntegral, 1, updater=pid"
    })
    void aRefusalSaysWhatTheSettingNeeds(String agent, String name, double value, String needed) {
        assertThatThrownBy(() -> train(agent, Trials.settings(name, value)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(name, needed);
    }
}
