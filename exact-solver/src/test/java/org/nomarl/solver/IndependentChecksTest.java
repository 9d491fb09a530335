package org.nomarl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.Step;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.play.Tally;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;

/** The solver against methods that share no code with it. */
class IndependentChecksTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void noMixtureOfAllPoliciesOfATinyScenarioBeatsTheOptimum(long seed) {
        Scenario drawn = RandomScenarios.of(seed, 1, 2, List.of(0, 1), List.of(List.of(0.25, 0.75)));
        Scenario scenario = drawn.withMaxOutages(Math.min(0.9, 1.5 * new ExactSolver(drawn).lowestOutages()[0]));
        Problem problem = scenario.problem();
        StateSpace states = new StateSpace(problem);
        int payload = problem.payloads()[0];
        List<Score> all = new ArrayList<>();
        // Only three states can be reached, and each has eight actions.
        for (int code = 0; code < 8 * 8 * 8; code++) {
            int[] actions = new int[states.size()];
            actions[states.index(new State(2, payload))] = code % 8;
            actions[states.index(new State(1, payload))] = code / 8 % 8;
            actions[states.index(new State(1, payload - 1))] = code / 64;
            all.add(new ExactScorer(scenario).score(Mixture.of(problem, new TablePolicy(states, actions))));
        }
        double limit = problem.maxOutages()[0];
        double best = 0;
        for (Score safe : all) {
            for (Score bold : all) {
                double share = bold.outage()[0] > limit
                        ? (limit - safe.outage()[0]) / (bold.outage()[0] - safe.outage()[0])
                        : 1;
                best = safe.outage()[0] <= limit
                        ? Math.max(best, safe.throughput() + share * (bold.throughput() - safe.throughput()))
                        : best;
            }
        }
        assertThat(new ExactSolver(scenario).optimal().score().throughput())
                .isPositive()
                .isCloseTo(best, within(1e-9));
    }

    @Test
    void threeUsersMatchAnOccupancyMeasureProgramme() {
        int feasible = 0;
        for (long seed = 1; seed <= 12; seed++) {
            Scenario scenario = RandomScenarios.of(
                    seed,
                    2,
                    3,
                    List.of(0, 1),
                    seed % 2 == 0 ? List.of(List.of(0.2, 0.8), List.of(1.0, 0.0)) : List.of(List.of(0.75, 0.2, 0.05)));
            Solution solution = new ExactSolver(scenario).optimal();
            OptionalDouble expected = occupancyOptimum(scenario);
            assertThat(solution.feasible()).isEqualTo(expected.isPresent());
            if (solution.feasible()) {
                feasible++;
                assertThat(solution.score().throughput()).isCloseTo(expected.getAsDouble(), within(1e-6));
            }
        }
        assertThat(feasible).isGreaterThanOrEqualTo(4);
    }

    private static OptionalDouble occupancyOptimum(Scenario scenario) {
        Problem problem = scenario.problem();
        ActionTable actions = problem.actions();
        StateSpace states = new StateSpace(problem);
        double[] failures = new Receiver(scenario).failureProbabilities();
        int width = actions.superposedUsers();
        double[] rewards = new double[states.size() * actions.size()];
        double[][] flows = new double[states.size()][rewards.length];
        double[][] outages = new double[problem.limitCount()][rewards.length];
        for (int variable = 0; variable < rewards.length; variable++) {
            int action = variable % actions.size();
            flows[variable / actions.size()][variable] = 1;
            for (int pattern = 0; pattern < 1 << width; pattern++) {
                double chance = 1;
                for (int position = 0; position < width; position++) {
                    chance *= (pattern >> position & 1) == 0
                            ? failures[action * width + position]
                            : 1 - failures[action * width + position];
                }
                Step step = Step.of(
                        problem,
                        states.state(variable / actions.size()),
                        action,
                        problem.transmission(action).acks(pattern));
                rewards[variable] += chance * step.reward();
                if (!step.terminated()) {
                    flows[states.index(step.state())][variable] -= chance;
                }
                for (int limit = 0; limit < outages.length; limit++) {
                    outages[limit][variable] += chance * step.costs()[limit];
                }
            }
        }
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        Arrays.stream(rewards).forEach(reward -> model.addVariable().lower(0).weight(reward));
        IntStream.range(0, states.size())
                .forEach(
                        state -> row(model, flows[state]).level(state == states.index(problem.initialState()) ? 1 : 0));
        IntStream.range(0, outages.length)
                .forEach(limit -> row(model, outages[limit]).upper(problem.maxOutages()[limit]));
        Optimisation.Result result = model.maximise();
        return result.getState().isOptimal() ? OptionalDouble.of(result.getValue()) : OptionalDouble.empty();
    }

    private static Expression row(ExpressionsBasedModel model, double[] factors) {
        Expression row = model.addExpression();
        IntStream.range(0, factors.length)
                .filter(variable -> factors[variable] != 0)
                .forEach(variable -> row.set(variable, factors[variable]));
        return row;
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "three"})
    void simulationAgreesWithExactScoring(String name) {
        Scenario scenario = Scenarios.example(name);
        Mixture optimal = new ExactSolver(scenario).optimal().policy();
        Random random = new Random(1);
        assertSimulates(scenario, () -> optimal.draw(random.nextDouble()), new ExactScorer(scenario).score(optimal));
        assertSimulates(
                scenario,
                () -> (state, history) ->
                        random.nextInt(scenario.problem().actions().size()),
                new ExactScorer(scenario).scoreRandom());
    }

    private static void assertSimulates(Scenario scenario, Supplier<Policy> policies, Score exact) {
        Environment environment = new NomaEnvironment(scenario);
        Tally tally = new Tally(scenario.problem());
        while (tally.episodes() < 100_000) {
            Policy policy = policies.get();
            double packets = 0;
            State state = environment.reset();
            while (state.slotsLeft() > 0) {
                Step step = environment.step(policy.action(state, 0));
                packets += step.reward();
                state = step.state();
            }
            State last = state;
            tally.add(packets, limit -> last.backlog(limit) > 0 ? 1 : 0);
        }
        double[] ends = tally.estimate(1e-4).throughputInterval();
        assertThat(exact.throughput()).isBetween(ends[0], ends[1]);
        IntStream.range(0, exact.outage().length)
                .forEach(limit -> assertThat(exact.outage()[limit])
                        .isBetween(tally.lowerCost(limit, 1e-4), tally.upperCost(limit, 1e-4)));
    }
}
