package org.nomarl.env.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Action;
import org.nomarl.env.EnvironmentContract;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.Zones;

class SubchannelsTest {
    private static final Scenario LANES = Scenarios.example("lanes");

    private static int number(int first, int second, int firstRate, int secondRate) {
        List<Double> powers = new ArrayList<>(Collections.nCopies(4, 0.0));
        List<Integer> rates = new ArrayList<>(Collections.nCopies(4, 0));
        powers.set(first, 1.0);
        rates.set(first, firstRate);
        rates.set(second, secondRate);
        return LANES.problem().actions().indexOf(new Action(List.of(first, second), powers, rates));
    }

    @ParameterizedTest
    @ValueSource(strings = {"uplink", "lanes", "rush", "city"})
    void theExamplesKeepTheContract(String name) {
        EnvironmentContract.verify(new NomaEnvironment(Scenarios.example(name)));
    }

    @Test
    void noUserIsServedTwice() {
        Problem problem = LANES.problem();
        int[] twice = {number(2, 0, 1, 0), number(2, 1, 3, 0)};
        EnvironmentBatch batch = new EnvironmentBatch(LANES, 1, 1);
        batch.reset();
        batch.step(twice);

        assertThatThrownBy(() -> problem.jointAction(twice)).hasMessage("user 3 is served twice in one slot");
        assertThat(batch.latestAction(0)).isEqualTo(problem.action(twice[0]));
        assertThat(batch.reward(0)).isEqualTo(1);
    }

    @Test
    void aUserWhoIsSilentOnOneSubchannelGetsNoAcknowledgementFromIt() {
        NomaEnvironment environment = new NomaEnvironment(LANES);
        environment.reset(1);

        // User 1 is sent a packet with no power on the second subchannel.
        Step step = environment.step(LANES.problem().jointAction(number(2, 0, 1, 0), number(3, 0, 1, 1)));

        assertThat(step.acks()).isEqualTo(0b1100);
        assertThat(step.state()).isEqualTo(new State(3, 5, 5));
        assertThat(LANES.problem().contributions(step.costs())).containsExactly(new double[] {0, 0, 1}, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"spots", "drive"})
    void aVehicleOnAnEdgeIsInTheFartherZoneAndOnlyItsZoneIsCharged(String name) {
        Scenario base = Scenarios.example(name);
        double edge =
                name.equals("spots") ? base.links().get(0).siting().meters().get(1) : 40;
        Scenario scenario = base.withProblem(base.problem()
                .withUsers((user, demands) -> user == 0 ? demands.withZones(Zones.cutAt(edge)) : demands));
        EnvironmentBatch batch = new EnvironmentBatch(scenario, 200, 1);
        batch.reset();
        while (batch.slotsLeft() > 0) {
            batch.step(new int[200]);
        }

        for (int lane = 0; lane < 200; lane++) {
            double far = batch.distanceMeters(lane, 0) >= edge ? 1 : 0;
            assertThat(batch.latestStep(lane).costs()).containsExactly(1 - far, far);
        }
        assertThat(scenario.problem().limits().get(0).bound())
                .isCloseTo(0.01 / (name.equals("spots") ? 4 : 3), within(1e-12));
    }
}
