package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.nomarl.env.Action;
import org.nomarl.env.Environment;
import org.nomarl.env.EnvironmentContract;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.Traffic;
import org.nomarl.env.User;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.solver.ExactScorer;

/** Traffic, ages and weights as an outside program uses them, with nothing from an internal package. */
class TrafficApiTest {
    private static final List<Integer> RATES = List.of(0, 1, 2);
    private static final User PERIODIC =
            User.reliable(3, 0.01, RATES).withTraffic(Traffic.periodic(5).withDeadline(4));
    private static final User SPORADIC =
            User.reliable(2, 0.02, RATES).withSizes(List.of(1, 2)).withTraffic(Traffic.bernoulli(0.25, 3));

    private final Scenario alerts = Scenarios.example("alerts");
    private final Problem problem = new Problem(
            15,
            List.of(PERIODIC, SPORADIC.withWeight(2), User.status(3, RATES).withWeight(0.5)),
            1,
            List.of(List.of(1.0)));
    private final Scenario scenario = alerts.withProblem(problem);

    /** Rayleigh fading and arrivals, both drawn from one stream. */
    private final class OwnSimulator implements Environment {
        private final Receiver receiver = new Receiver(scenario);
        private final Random random = new Random(0);
        private State state = problem.initialState();

        @Override
        public Problem problem() {
            return problem;
        }

        @Override
        public State reset(long seed) {
            random.setSeed(seed);
            return reset();
        }

        @Override
        public State reset() {
            state = problem.initialState(problem.drawArrivals(problem.beforeStart(), random::nextLong));
            return state;
        }

        @Override
        public Step step(int action) {
            if (state.slotsLeft() == 0) {
                throw new IllegalStateException("the episode has ended");
            }
            double[] gains = {random.nextExponential(), random.nextExponential(), random.nextExponential()};
            int[] arrived = problem.drawArrivals(state, random::nextLong);
            Step step = Step.of(problem, state, problem.action(action), receiver.acks(action, gains), arrived);
            state = step.state();
            return step;
        }
    }

    /** Sends a stale update first, and otherwise the message that is due soonest. */
    private Policy earliestDeadlineFirst() {
        int[] serving = {
            problem.actions().indexOf(new Action(List.of(0), List.of(1.0, 0.0, 0.0), List.of(2, 0, 0))),
            problem.actions().indexOf(new Action(List.of(1), List.of(0.0, 1.0, 0.0), List.of(0, 2, 0))),
            problem.actions().indexOf(new Action(List.of(2), List.of(0.0, 0.0, 1.0), List.of(0, 0, 1)))
        };
        return (state, history) -> {
            if (state.ages()[0] >= 3 || state.backlog(0) + state.backlog(1) == 0) {
                return serving[2];
            }
            return serving[state.backlog(1) == 0 || (state.backlog(0) > 0 && state.due(0) < state.due(1)) ? 0 : 1];
        };
    }

    @Test
    void usersBuiltInCodeEqualThoseOfTheFile() {
        assertThat(alerts.problem().users()).startsWith(PERIODIC, SPORADIC);
    }

    @Test
    void aStateShowsQueuesDeadlinesAndAges() {
        State first = problem.initialState(new int[] {3, 2});
        State second = problem.next(first, problem.action(0), 0, new int[] {0, 1});

        assertThat(second.backlogs()).containsExactly(3, 3);
        assertThat(List.of(first.due(0), first.due(1), second.due(0), second.due(1)))
                .containsExactly(4, 3, 3, 2);
        assertThat(second.ages()).containsExactly(2);
        assertThatThrownBy(() -> Step.of(problem, first, 0, 0)).hasMessageContaining("arrivals");
    }

    @Test
    void anOwnSimulatorKeepsTheContractAndAgreesWithTheExactScore() {
        EnvironmentContract.verify(new OwnSimulator());
        Mixture policy = Mixture.of(problem, earliestDeadlineFirst());

        Score exact = new ExactScorer(scenario).score(policy);
        Score played = Evaluator.simulate(new OwnSimulator(), policy, 20_000, 1).score();

        assertThat(played.objective()).isCloseTo(exact.objective(), withinPercentage(2));
        assertThat(played.meanAges()[0]).isCloseTo(exact.meanAges()[0], withinPercentage(1));
        assertThat(played.outage()[0]).isCloseTo(exact.outage()[0], withinPercentage(10));
        assertThat(played.outage()[1]).isCloseTo(exact.outage()[1], withinPercentage(10));
    }
}
