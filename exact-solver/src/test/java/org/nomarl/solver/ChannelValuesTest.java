package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.PathLoss;
import org.nomarl.env.channel.Reception;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.channel.internal.ShortPackets;
import org.nomarl.env.internal.Decibels;

/** Values for reports, placements and imperfect receivers that were computed independently, in NumPy and SciPy. */
class ChannelValuesTest {
    private static Solution optimum(Scenario scenario) {
        return new ExactSolver(scenario).optimal();
    }

    @ParameterizedTest
    @CsvSource({"cqi, 18.214238890, 21.1396", "bursts, 17.319729612, 22.0000", "spots, 14.987719893, 14.5217"})
    void exactOptima(String name, double throughput, double multiplier) {
        Scenario scenario = Scenarios.example(name);
        Solution solution = optimum(scenario);

        assertThat(Optimality.of(scenario)).isEqualTo(Optimality.EXACT);
        assertThat(solution.throughputError()).isZero();
        assertThat(solution.score().throughput()).isCloseTo(throughput, within(1e-6));
        assertThat(solution.multipliers()[0]).isCloseTo(multiplier, within(2e-4));
    }

    @ParameterizedTest
    @CsvSource({"road, 19.47266, 2e-5", "bursts, 18.917026116, 1e-6"})
    void unquantisedReportsOfTheCurrentSlot(String name, double throughput, double tolerance) {
        assertThat(optimum(Scenarios.example(name).withReports(Reports.unquantised(0)))
                        .score()
                        .throughput())
                .isCloseTo(throughput, within(tolerance));
    }

    @ParameterizedTest
    @CsvSource({"feedback, 16.45, 0.02, 40", "drive, 15.704, 0.002, 18.6"})
    void numericalOptimaStateASmallError(String name, double throughput, double tolerance, double multiplier) {
        Solution solution = optimum(Scenarios.example(name));

        assertThat(solution.score().throughput()).isCloseTo(throughput, within(tolerance));
        assertThat(solution.throughputError()).isPositive().isLessThan(1e-3 * throughput);
        assertThat(solution.multipliers()[0]).isCloseTo(multiplier, withinPercentage(5));
    }

    @Test
    void slowTrafficHasAnUpperBound() {
        Scenario jam = Scenarios.example("jam");

        assertThat(Optimality.of(jam)).isEqualTo(Optimality.UNKNOWN);
        assertThat(ExactSolver.upperBound(jam).orElseThrow().score().throughput())
                .isCloseTo(16.45, within(0.02));
        assertThat(ExactSolver.upperBound(jam.withFading(Fading.trace(1, 2, 3))))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "road, 0.001, 14.207181015",
        "road, 0.01, 14.082107471",
        "road, 0.05, 5.550266066",
        "paper, 0.001, 8.063547857",
        "paper, 0.01, 4.100483467",
        "paper, 0.05, 3.215661545"
    })
    void residualInterference(String name, double residual, double throughput) {
        assertThat(optimum(Scenarios.example(name).withReception(new Reception(residual, false)))
                        .score()
                        .throughput())
                .isCloseTo(throughput, within(1e-6));
    }

    @Test
    void imperfectReceiversMultipliers() {
        Scenario road = Scenarios.example("road");
        Solution shortPackets = optimum(road.withReception(new Reception(0, true)));

        assertThat(optimum(road.withReception(new Reception(0.01, false))).multipliers()[0])
                .isCloseTo(36.0305, within(2e-4));
        assertThat(shortPackets.score().throughput()).isCloseTo(13.0939, within(2e-4));
        assertThat(shortPackets.multipliers()[0]).isCloseTo(24.48, within(0.02));
        assertThat(ShortPackets.lossProbability(2, 1500, 1000)).isCloseTo(0.0241181, within(2e-7));
    }

    @ParameterizedTest
    @CsvSource({
        "tr36885-v2i, 90.9389, 500, 116.7993",
        "tr38901-uma-los, 86.2362, 1000, 109.7252",
        "tr38901-uma-nlos, 106.1356, 1000, 144.7641",
        "tr38901-umi-los, 88.4122, 1000, 119.3114",
        "tr38901-rma-los, 87.2965, 1000, 108.5577"
    })
    void pathLoss(String name, double nearDb, double farMeters, double farDb) {
        PathLoss law = PathLoss.standard(name, 5e9);

        assertThat(-Decibels.of(law.gain(100))).isCloseTo(nearDb, within(2e-4));
        assertThat(-Decibels.of(law.gain(farMeters))).isCloseTo(farDb, within(2e-4));
    }

    @Test
    void whatIsTooLargeIsRefusedWithWhatToShrink() {
        Scenario large = Scenarios.example("platoon")
                .withReports(Scenarios.example("cqi").reports());

        assertThat(ExactSolver.fits(large)).isFalse();
        assertThatThrownBy(() -> new ExactSolver(large)).hasMessageContaining("report levels");
    }
}
