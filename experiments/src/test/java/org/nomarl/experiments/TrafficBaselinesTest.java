package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.experiments.internal.methods.Baselines;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Score;

/** The tuned baselines on scenarios with traffic, ages and weights. */
class TrafficBaselinesTest {
    private static Score score(Scenario scenario, String method, long episodes) {
        return Method.named(method)
                .run(scenario, 1, episodes, TrainingListener.silent())
                .evaluation()
                .estimate()
                .score();
    }

    private static List<String> usual(String example) {
        return Baselines.usual(Scenarios.example(example)).stream()
                .map(Method::name)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "alerts, edf, 0.9",
        "flows, largest-debt-first, 0.97",
        "updates, max-weight, 0.9",
        "updates, heuristic, 0.8",
        "updates, subgradient, 0.98"
    })
    void aBaselineKeepsTheLimitsAndLiesBetweenRandomAndTheOptimum(String example, String method, double leastShare) {
        Scenario scenario = Scenarios.example(example);
        double optimum = score(scenario, Method.OPTIMAL, 2).objective();

        Score score = score(scenario, method, 300);

        assertThat(score.keepsLimits(scenario.problem())).isTrue();
        assertThat(score.objective()).isBetween(leastShare * optimum, optimum + 1e-6);
        assertThat(score.objective())
                .isGreaterThan(1.2 * score(scenario, "random", 300).objective());
    }

    /** Four users with p = 0.7 and 8 slots can all have an outage of 0.0177, but the last in a fixed order has 0.058. */
    @Test
    void debtsShareTheLossesThatNoFixedOrderCanKeepWithinTheLimits(@TempDir Path folder) throws IOException {
        String user = "{kind: reliable, packets: 1, maxOutage: 0.03, gain: " + -1e-10 / Math.log(0.7)
                + ", noiseDbm: -70, packetBits: 1000, rates: [0, 1]},";
        Path file = Files.writeString(
                folder.resolve("clients.yaml"),
                "{slots: 8, slotSeconds: 0.001, bandwidthHz: 1000000, powerDbm: 30, superposedUsers: 1, powerSplits: [[1]], users: ["
                        + user.repeat(4) + "]}");
        Scenario clients = Scenarios.load(file.toString(), warning -> {});

        assertThat(score(clients, "largest-debt-first", 1000).keepsLimits(clients.problem()))
                .isTrue();
        assertThat(score(clients, "heuristic", 1000).keepsLimits(clients.problem()))
                .isFalse();
    }

    @Test
    void aComparisonRunsTheSchedulersThatApplyAndRefusesTheOthers() {
        assertThat(usual("junction")).contains("edf", "largest-debt-first", "max-weight");
        assertThat(usual("alerts")).contains("edf", "largest-debt-first").doesNotContain("max-weight");
        assertThat(usual("road")).doesNotContain("edf", "largest-debt-first", "max-weight");
        assertThatThrownBy(() -> score(Scenarios.example("alerts"), "max-weight", 2))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("max-weight needs a user of kind status");
        assertThatThrownBy(() ->
                        Method.named("edf").check(Scenarios.example("road").problem()))
                .hasMessageContaining("edf needs a user with traffic");
    }
}
