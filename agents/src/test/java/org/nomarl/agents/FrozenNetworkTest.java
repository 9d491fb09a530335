package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.channel.NomaEnvironment;

/**
 * With shared experience, counted acknowledgements do part of the work, and on {@code paper} most of it. These controls
 * use {@code road}, where the network has to learn: the bar that it passes when trained, it must fail when frozen.
 */
class FrozenNetworkTest {
    private static final double BAR = 0.9;

    private static double share(String agent, Settings settings) {
        return Trials.confirmedShareOfRoad(
                Trainer.of(agent, settings).train(new NomaEnvironment(Trials.ROAD), TrainingListener.silent()));
    }

    @ParameterizedTest
    @CsvSource({"dqn, updates, 2000", "ppo, replayedSteps, 800000"})
    void aFrozenNetworkFailsWhatTheTrainedOnePasses(String agent, String effort, int amount) {
        Settings settings = Trials.settings(effort, amount, "rounds", 30, "steps", 400_000);

        assertThat(share(agent, settings)).isGreaterThan(BAR);
        assertThat(share(agent, settings.with("learningRate", 1e-9))).isLessThan(BAR / 2);
    }
}
