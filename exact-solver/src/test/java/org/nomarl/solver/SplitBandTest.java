package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Direction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Reception;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.PowerSplits;

/** The power grid, and splitting the band. */
class SplitBandTest {
    @ParameterizedTest
    @CsvSource({
        "paper, 100, false, 12.913522", "paper, 1000, false, 12.956653", "paper, 0, true, 8.334447",
                "paper, 100, true, 8.539033",
        "road, 100, false, 19.913498", "road, 1000, false, 19.914119", "road, 0, true, 19.711051",
                "road, 100, true, 19.723419"
    })
    void referenceValues(String example, int parts, boolean split, double optimum) {
        Scenario listed = Scenarios.example(example);
        Problem problem = listed.problem();
        Scenario scenario = parts == 0
                ? listed
                : listed.withProblem(new Problem(
                        problem.slots(), problem.users(), 2, PowerSplits.fine(parts, 2, Direction.DOWNLINK, false)));

        assertThat(new ExactSolver(scenario.withReception(new Reception(0, false, split)))
                        .optimal()
                        .score()
                        .throughput())
                .isCloseTo(optimum, within(2e-6));
    }

    @Test
    void feedbackOnAFineGrid() {
        Scenario listed = Scenarios.example("feedback");
        Problem fine = new Problem(
                listed.problem().slots(),
                listed.problem().users(),
                2,
                PowerSplits.fine(100, 2, Direction.DOWNLINK, false));

        assertThat(new ExactSolver(listed.withProblem(fine)).onItsGrid().score().throughput())
                .isCloseTo(19.94, within(0.02));
    }

    @Test
    void anUplinksUsersMeetNoInterference() {
        Scenario scenario = Scenarios.example("uplink").withReception(Reception.IDEAL.withSplitBand());
        double[] failures = new Receiver(scenario).failureProbabilities();

        for (int number = 0; number < scenario.problem().actionCount(); number++) {
            List<Signal> signals = scenario.problem().transmission(number).signals();
            for (Signal signal : signals) {
                double efficiency = signals.size()
                        * signal.rate()
                        * scenario.links().get(signal.user()).packetBits()
                        / scenario.slotSeconds()
                        / scenario.bandwidthHz();
                double gain = (Math.pow(2, efficiency) - 1)
                        / (signals.size() * scenario.meanSnr(signal.user()) * signal.power());
                assertThat(failures[signal.id()]).isCloseTo(1 - Math.exp(-gain), within(1e-7));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "uplink"})
    void shortPacketsAreSimulatedAsTheyAreSolved(String example) {
        Scenario scenario = Scenarios.example(example).withReception(new Reception(0, true, true));
        Solution solution = new ExactSolver(scenario).onItsGrid();

        ChannelPropertiesTest.assertSimulated(
                scenario, solution.policy(), solution.score(), solution.throughputError());
    }
}
