package org.nomarl.env.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Action;
import org.nomarl.env.ActionTable;

class ReceiverTest {
    @ParameterizedTest
    @CsvSource({"paper, 400", "road, 144", "three, 2808", "platoon, 1992", "motorway, 10776"})
    void everyActionHasItsOwnNumber(String name, int count) {
        ActionTable actions = Scenarios.example(name).problem().actions();
        assertThat(actions.size()).isEqualTo(count);
        assertThat(IntStream.range(0, count)).allMatch(action -> actions.indexOf(actions.get(action)) == action);
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "three", "platoon"})
    void thresholdsAgreeWithTheLiteralReceiver(String name) {
        Scenario scenario = Scenarios.example(name);
        ActionTable actions = scenario.problem().actions();
        Receiver receiver = new Receiver(scenario);
        Random random = new Random(1);
        for (int number = 0; number < actions.size(); number++) {
            Action action = actions.get(number);
            for (int position = 0; position < actions.superposedUsers(); position++) {
                double threshold = receiver.threshold(number, position);
                double near = threshold > 0 && Double.isFinite(threshold) ? threshold : 1;
                for (double gain : new double[] {
                    near * 0.999999,
                    near * 1.000001,
                    Math.pow(10, random.nextDouble(-5, 2)),
                    Math.pow(10, random.nextDouble(-5, 2))
                }) {
                    assertThat(gain >= threshold)
                            .as("%s at gain %s", action, gain)
                            .isEqualTo(LiteralReceiver.decodes(
                                    scenario, action, action.order().get(position), gain));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "road"})
    void twoRayleighUsersFollowTheClosedForms(String name) {
        Scenario scenario = Scenarios.example(name);
        double[] failures = new Receiver(scenario).failureProbabilities();
        for (int number = 0; number < scenario.problem().actions().size(); number++) {
            Action action = scenario.problem().actions().get(number);
            int first = action.order().get(0);
            int second = action.order().get(1);
            double cancels = survival(
                    scenario,
                    action,
                    second,
                    first,
                    action.powers().get(first),
                    action.powers().get(second));
            double clean =
                    survival(scenario, action, second, second, action.powers().get(second), 0);
            double despite = survival(
                    scenario,
                    action,
                    second,
                    second,
                    action.powers().get(second),
                    action.powers().get(first));
            assertThat(1 - failures[2 * number])
                    .isCloseTo(
                            survival(
                                    scenario,
                                    action,
                                    first,
                                    first,
                                    action.powers().get(first),
                                    action.powers().get(second)),
                            within(1e-12));
            assertThat(1 - failures[2 * number + 1])
                    .isCloseTo(Math.min(cancels, clean) + Math.max(0, despite - cancels), within(1e-12));
        }
    }

    private static double survival(
            Scenario scenario, Action action, int listener, int signal, double power, double interference) {
        double needed = Math.pow(
                        2,
                        action.rates().get(signal)
                                * scenario.links().get(signal).packetBits()
                                / (scenario.slotSeconds() * scenario.bandwidthHz()))
                - 1;
        return needed == 0
                ? 1
                : power <= needed * interference
                        ? 0
                        : Math.exp(-needed / (scenario.meanSnr(listener) * (power - needed * interference)));
    }
}
