package org.nomarl.env.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Environment;
import org.nomarl.env.EnvironmentContract;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.internal.ScenarioSource;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.documents.Documents;

class ShownChannelTest {
    private static final Scenario THREE = Scenarios.example("three");

    @ParameterizedTest
    @ValueSource(strings = {"cqi", "bursts", "feedback", "spots", "drive", "highway"})
    void examplesKeepTheContractAndTheirRecordsReadBack(String name) {
        Scenario scenario = Scenarios.example(name);

        EnvironmentContract.verify(new NomaEnvironment(scenario));
        assertThat(Scenarios.read(
                                new ScenarioSource(name, Documents.parse(name, scenario.toJson()), Path.of("")),
                                warning -> {})
                        .toJson())
                .isEqualTo(scenario.toJson());
    }

    /** An unquantised report gives the slot's gain away, at once or some slots later. */
    @ParameterizedTest
    @CsvSource({"0, 0, false", "2, 0.03, false", "1, 0, true", "0, 0.03, true"})
    void theFastEnvironmentAgreesWithTheLiteralReceiver(int delay, double residual, boolean shortPackets) {
        Scenario scenario = THREE.withSiting(
                        1, Siting.range(PathLoss.powerLaw(1e-4, 2), 20, 90).withShadowing(5))
                .withFading(Fading.gaussMarkov(30, 5.9e9, 1e-3))
                .withReception(new Reception(residual, shortPackets))
                .withReports(Reports.unquantised(delay));
        Environment environment = new NomaEnvironment(scenario);
        Random random = new Random(1);
        double excess = 0;
        double variance = 0;
        for (int episode = 0; episode < 40_000; episode++) {
            List<State> states = new ArrayList<>(List.of(environment.reset()));
            int action = random.nextInt(scenario.problem().actions().size());
            long acks = 0;
            while (states.size() <= delay + 1) {
                Step step = environment.step(action);
                acks = states.size() == 1 ? step.acks() : acks;
                states.add(step.state());
            }
            for (int user = 0; user < 3; user++) {
                double chance = LiteralReceiver.chance(
                        scenario,
                        scenario.problem().actions().get(action),
                        user,
                        Decibels.toLinear(states.get(delay).feature(1 + user)));
                long acknowledged = acks >>> user & 1;
                assertThat(Math.abs(acknowledged - chance)).isLessThan(1 - 1e-9);
                excess += acknowledged - chance;
                variance += chance * (1 - chance);
            }
        }

        assertThat(Math.abs(excess)).isLessThanOrEqualTo(4 * Math.sqrt(variance));
        assertThat(variance > 10).isEqualTo(shortPackets);
    }

    @Test
    void aLevelCountsTheThresholdsThatTheSnrReaches() {
        Scenario road = Scenarios.example("road");
        Environment exact = new NomaEnvironment(road.withReports(Reports.unquantised(0)));
        Environment levels = new NomaEnvironment(Scenarios.example("cqi"));

        for (int seed = 0; seed < 300; seed++) {
            double snrDb = exact.reset(seed).feature(1);
            assertThat(levels.reset(seed).feature(1)).isEqualTo((double) DoubleStream.of(10, 20, 25, 30)
                    .filter(threshold -> snrDb >= threshold)
                    .count());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
fading: {model: markov, gainsDb: [0, 3], transitions: [[0.5, 0.4], [0, 1]]}, gain: 1e-7 | name: x | transitions row 1 sums to 0.9
fading: {model: markov, gainsDb: [0, 3], transitions: [[1, 0], [0, 1]]}, gain: 1e-7 | name: x | transitions has no single stationary distribution
gain: 1e-7 | reports: {delay: 1, snrThresholdsDb: [20, 10]} | snrThresholdsDb must be in ascending order
gain: 1e-7 | reports: {delay: -1} | delay must be between
gain: 1e-7 | residualInterference: 2 | residualInterference must be between
gain: 1e-7 | decoding: short | did you mean 'short-packet'
distanceMeters: [5, 50] | pathLoss: {model: tr38901-uma-los, carrierHz: 5e9} | distanceMeters 5 is outside the range
distanceMeters: {from: 90, to: 20} | name: x | distanceMeters must run from a nearer
gain: 1e-7 | shadowingDb: -3 | shadowingDb must be between
""")
    void badInputNamesTheField(String ofUser, String ofScenario, String message) {
        assertThatThrownBy(() -> read(Path.of(""), "{step: 1}", ofScenario, ofUser, 1))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("s.yaml, line", message);
    }

    static Scenario read(Path folder, String splits, String ofScenario, String ofUser, int users) {
        String text = "slots: 2\nslotSeconds: 1e-3\nbandwidthHz: 1e6\npowerDbm: 30\npowerSplits: " + splits + "\n"
                + ofScenario + "\nusers:\n"
                + ("- {kind: throughput, rates: [0, 1], noiseDbm: -70, packetBits: 1000, " + ofUser + "}\n")
                        .repeat(users);
        return Scenarios.read(new ScenarioSource("s", Documents.parse("s.yaml", text), folder), warning -> {});
    }

    @Test
    void aStepStandsForAGridOfSplits() {
        assertThat(read(Path.of(""), "{step: 0.1}", "", "gain: 1e-7", 2)
                        .problem()
                        .powerSplits())
                .hasSize(11)
                .contains(List.of(0.3, 0.7));
        assertThat(read(Path.of(""), "{step: 0.25, partial: true}", "", "gain: 1e-7", 3)
                        .problem()
                        .powerSplits())
                .hasSize(35);
        assertThatThrownBy(() -> read(Path.of(""), "{step: 0.3}", "", "gain: 1e-7", 2))
                .hasMessageContaining("must divide 1");
    }
}
