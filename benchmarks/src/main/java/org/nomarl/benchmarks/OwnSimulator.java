package org.nomarl.benchmarks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/**
 * Simulators as a user would write them against the plain {@link Environment}, declaring nothing. Each is {@code road} with 13 packets, gains that depend on the slot and a price on power, so its optimum follows from a backward pass of its own.
 */
final class OwnSimulator implements Environment {
    enum Kind {
        BY_THE_RULES,
        DRIFTING,
        BLOCKED,
        CHARGING
    }

    private static final Scenario ROAD = TwoUsers.resized(Scenarios.example("road"), 10, 13, 0.01);
    private static final Problem PROBLEM = ROAD.problem();
    private static final double DRIFT_DB = 25;
    private static final int BLOCKED_SLOTS = 2;

    /** By slots left less one. */
    private final List<double[]> failures;

    private final double powerPrice;
    private UniformRandomProvider random = Seeds.stream(0);
    private State state = new State(0);

    OwnSimulator(Kind kind) {
        powerPrice = kind == Kind.CHARGING ? 0.5 : 0;
        failures = IntStream.range(0, PROBLEM.slots())
                .mapToObj(later -> {
                    double passing = kind == Kind.DRIFTING
                            ? Math.pow(10, DRIFT_DB * ((double) later / (PROBLEM.slots() - 1) - 0.5) / 10)
                            : 1;
                    double blockage = kind == Kind.BLOCKED && later < BLOCKED_SLOTS ? 1e-9 : 1;
                    return new Receiver(ROAD.withGains(
                                    ROAD.links().get(0).gain() * passing * blockage,
                                    ROAD.links().get(1).gain() / passing))
                            .failureProbabilities();
                })
                .toList();
    }

    @Override
    public Problem problem() {
        return PROBLEM;
    }

    @Override
    public State reset(long seed) {
        random = Seeds.stream(seed);
        return reset();
    }

    @Override
    public State reset() {
        state = PROBLEM.initialState();
        return state;
    }

    @Override
    public Step step(int action) {
        long acks = 0;
        for (int user = 0; user < 2; user++) {
            acks |= random.nextDouble() < miss(state.slotsLeft(), action, user) ? 0 : 1L << user;
        }
        Step step = Step.of(PROBLEM, state, action, acks);
        state = step.state();
        return step.withReward(step.reward() - charge(action));
    }

    private double miss(int slotsLeft, int action, int user) {
        return failures.get(slotsLeft - 1)[2 * action + (PROBLEM.actions().user(action, 0) == user ? 0 : 1)];
    }

    private double charge(int action) {
        return powerPrice
                * (PROBLEM.actions().power(action, 0) + PROBLEM.actions().power(action, 1));
    }

    Score score(Mixture policy) {
        return Score.mix(
                policy.components().stream()
                        .map(part -> induct(0, at -> IntStream.of(part.policy().action(at, 0))))
                        .toList(),
                policy.weights());
    }

    /** The least value of the dual function. */
    double optimum() {
        return new BrentOptimizer(1e-10, 1e-10)
                .optimize(
                        new MaxEval(1000),
                        GoalType.MINIMIZE,
                        new SearchInterval(0, 1e4),
                        new UnivariateObjectiveFunction(price -> induct(
                                        price,
                                        at -> IntStream.range(
                                                0, PROBLEM.actions().size()))
                                .lagrangian(PROBLEM, new double[] {price})))
                .getValue();
    }

    private Score induct(double price, Function<State, IntStream> offered) {
        List<Score> ahead = IntStream.rangeClosed(0, PROBLEM.payloads()[0])
                .mapToObj(left -> new Score(0, new State(0, left).costs()))
                .toList();
        for (int slotsLeft = 1; slotsLeft <= PROBLEM.slots(); slotsLeft++) {
            List<Score> values = new ArrayList<>();
            for (int left = 0; left < ahead.size(); left++) {
                values.add(best(new State(slotsLeft, left), offered, ahead, price));
            }
            ahead = values;
        }
        return ahead.get(ahead.size() - 1);
    }

    private Score best(State at, Function<State, IntStream> offered, List<Score> ahead, double price) {
        return offered.apply(at)
                .mapToObj(action -> {
                    double miss = miss(at.slotsLeft(), action, 0);
                    Score later = Score.mix(
                            List.of(
                                    ahead.get(at.backlog(0)),
                                    ahead.get(PROBLEM.next(at, action, -1L).backlog(0))),
                            new double[] {miss, 1 - miss});
                    return new Score(
                            later.throughput()
                                    + PROBLEM.reward(action, -1L) * (1 - miss(at.slotsLeft(), action, 1))
                                    - charge(action),
                            later.outage());
                })
                .max(Comparator.comparingDouble(score -> score.throughput() - price * score.outage()[0]))
                .orElseThrow();
    }
}
