package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.agents.internal.dual.Updater;
import org.nomarl.agents.internal.learner.SettingsReader;

class MultiplierUpdaterTest {
    @ParameterizedTest
    @CsvSource({"dual-ascent, 3, 0.1", "dual-ascent, 10000, 1e-5", "pid, 3, 0.1", "pid, 10000, 1e-5"})
    void theDefaultsFindAMultiplierOfAnyScale(String kind, double optimum, double limit) {
        Updater updater = LoopSettings.read(
                        new SettingsReader(Trials.settings("updater", kind).values()), 1, false, false)
                .updater()
                .apply(Trials.PAPER.problem());
        double multiplier = 0;
        for (int round = 0; round < 120; round++) {
            multiplier = updater.update(multiplier, Math.min(1, limit * optimum / multiplier), limit, 2);
        }
        assertThat(multiplier).isCloseTo(optimum, withinPercentage(5));
    }

    @Test
    void aSlackLimitCostsNothing() {
        for (MultiplierUpdater updater : List.of(
                MultiplierUpdater.dualAscent(0.5),
                MultiplierUpdater.fixedStep(5),
                MultiplierUpdater.pid(0.1, 0.3, 0.05))) {
            assertThat(DoubleStream.iterate(3, multiplier -> updater.update(multiplier, 0.01, 0.1, 2))
                            .skip(20)
                            .findFirst())
                    .hasValue(0);
        }
    }
}
