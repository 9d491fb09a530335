package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.Sharing;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;

/** Users whose acknowledgements are tied, as by a blocker that covers both. */
class DependentUsersTest {
    private static final Scenario ROAD = Trials.ROAD.withMaxOutages(0.4);

    /** Blocks each user in a fifth of the slots: both together, or each on its own. */
    private static Environment blocked(Scenario scenario, boolean together) {
        Environment inner = new NomaEnvironment(scenario);
        Random random = new Random(1);
        return new Environment() {
            private State state;

            @Override
            public Problem problem() {
                return inner.problem();
            }

            @Override
            public Sharing sharing() {
                return Sharing.VALID;
            }

            @Override
            public State reset(long seed) {
                state = inner.reset(seed);
                return state;
            }

            @Override
            public State reset() {
                state = inner.reset();
                return state;
            }

            @Override
            public Step step(int action) {
                Step clear = inner.step(action);
                boolean first = random.nextInt(5) > 0;
                boolean second = together ? first : random.nextInt(5) > 0;
                Step step = Step.of(problem(), state, action, clear.acks() & ((first ? 1 : 0) | (second ? 2 : 0)))
                        .withFeatures(clear.state().features());
                state = step.state();
                return step;
            }
        };
    }

    private static TrainingResult train(Scenario scenario, boolean together) {
        return Trainer.of("q-learning", Trials.settings("steps", 200_000, "rounds", 20))
                .train(blocked(scenario, together), TrainingListener.silent());
    }

    @Test
    void withFeaturesTheRunFindsThemOutAndGoesOnAsABlackBox() {
        TrainingResult result = train(Scenarios.example("cqi").withMaxOutages(0.1), true);

        assertThat(result.blackBox()).isTrue();
        assertThat(result.warnings())
                .anyMatch(warning -> warning.contains("independent") && warning.contains("model-free"));
    }

    @Test
    void theSameLossesWithoutTheTieAreNoReasonToStopSharing() {
        assertThat(train(Scenarios.example("cqi").withMaxOutages(0.1), false).blackBox())
                .isFalse();
    }

    @Test
    void withoutFeaturesTheTieIsCountedSoSharingGoesOn() {
        TrainingResult result = train(ROAD, true);

        assertThat(result.blackBox()).isFalse();
        assertThat(result.confirmed()).isTrue();
    }
}
