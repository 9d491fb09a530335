package org.nomarl.agents.internal.dual;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Score;

class ClosingRoundsTest {
    private static final Problem CITY = Scenarios.example("city").problem();

    private static RoundRecord round(double multiplier, double[] costs) {
        double[] multipliers = new double[costs.length];
        Arrays.fill(multipliers, multiplier);
        return new RoundRecord(0, new Score(0, costs), multipliers, 0, true);
    }

    @Test
    void amongManyUsersOnlyTheLimitsThatLagGainOnTheMeanMultipliers() {
        double[] aims = CITY.limitBounds();
        int floor = aims.length - 1;
        double[] costs = new double[aims.length];
        List<RoundRecord> curve = new ArrayList<>(List.of(round(30, costs), round(10, costs)));

        assertThat(ClosingRounds.catchingUp(CITY, curve, 2, aims, 1, 1)).containsOnly(20);

        costs[0] = 4 * aims[0];
        costs[floor] = (1 + aims[floor]) / 2;
        curve.add(round(20, costs));
        double[] prices = ClosingRounds.catchingUp(CITY, curve, 2, aims, 1, 1);

        assertThat(new double[] {prices[0], prices[floor]}).containsOnly(30);
        assertThat(Arrays.copyOfRange(prices, 1, floor)).containsOnly(20);
    }
}
