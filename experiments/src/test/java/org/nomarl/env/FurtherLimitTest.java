package org.nomarl.env;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Score;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;

/** A kind of limit that nothing else knows of is solved, scored, learned and confirmed like an outage. */
class FurtherLimitTest {
    /** Computed independently, by a linear programme over occupancies. */
    private static final double OPTIMUM = 12.007192545;

    /** The mean share of the power that is used. */
    private record PowerLimit(int slots, double bound) implements Limit {
        @Override
        public double ofSignal(Signal signal, boolean acknowledged) {
            return signal.power() / slots;
        }

        @Override
        public String name() {
            return "the share of the power";
        }

        @Override
        public String columnSuffix() {
            return "power";
        }
    }

    private static Scenario limited() {
        Scenario road = Scenarios.example("road");
        Problem rules = road.problem();
        return road.withProblem(
                new Problem(rules, List.of(), List.of(rules.limits().get(0), new PowerLimit(rules.slots(), 0.8))));
    }

    @Test
    void theSolverFindsItsOptimum() {
        Solution optimum = new ExactSolver(limited()).optimal();

        assertThat(optimum.score().throughput()).isCloseTo(OPTIMUM, within(1e-6));
        assertThat(new ExactScorer(limited()).score(optimum.policy()).costs())
                .containsExactly(new double[] {0.01, 0.8}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"q-learning, steps, 2000000", "dqn, updates, 2500"})
    void learnersConfirmIt(String agent, String setting, int value) {
        TrainingResult result = Trainer.of(
                        agent, Settings.defaults().with(setting, value).with("rounds", agent.equals("dqn") ? 40 : 120))
                .train(new NomaEnvironment(limited()), TrainingListener.silent());
        Score exact = new ExactScorer(limited()).score(result.policy());

        assertThat(result.confirmed()).isTrue();
        assertThat(exact.keepsLimits(limited().problem())).isTrue();
        assertThat(exact.throughput()).isGreaterThan(0.93 * OPTIMUM);
    }
}
