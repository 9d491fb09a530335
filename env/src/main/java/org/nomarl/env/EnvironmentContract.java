package org.nomarl.env;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.internal.Seeds;

/** The checks that any {@link Environment} must pass. Call {@link #verify} from a test in any framework. */
public final class EnvironmentContract {
    private static final int EPISODES = 50;

    private EnvironmentContract() {}

    /** Plays random episodes and throws an {@link AssertionError} naming the first rule broken. */
    public static void verify(Environment environment) {
        List<Object> first = play(environment, 1);
        play(environment, 2);
        require(first.equals(play(environment, 1)), "the same seed and actions must give the same episodes");
        require(fails(environment, 0, IllegalStateException.class), "a step after the end must be refused");
        environment.reset();
        int pastTheLast = environment.problem().actions().size();
        require(fails(environment, pastTheLast, IndexOutOfBoundsException.class), "unknown actions must be refused");
        require(
                playBatched(environment).equals(playBatched(environment)),
                "the same seed and actions must give the same batched episodes");
    }

    private static List<Object> play(Environment environment, long seed) {
        Problem problem = environment.problem();
        UniformRandomProvider random = Seeds.stream(seed);
        List<Object> trace = new ArrayList<>();
        for (int episode = 0; episode < EPISODES; episode++) {
            State state = episode == 0 ? environment.reset(seed) : environment.reset();
            require(
                    state.withFeatures().equals(problem.initialState(problem.arrivals(state))),
                    "reset must return the initial state");
            checkFeatures(problem, state);
            while (state.slotsLeft() > 0) {
                JointAction action = problem.randomAction(random);
                Step step = environment.step(action);
                checkStep(environment, state, action, step);
                trace.add(List.of(step.acks(), step.reward(), step.state()));
                state = step.state();
            }
        }
        return trace;
    }

    private static List<Object> playBatched(Environment environment) {
        UniformRandomProvider random = Seeds.stream(1);
        List<Object> trace = new ArrayList<>();
        environment.batched(1).ifPresent(batch -> {
            State[] states = batch.reset(EPISODES).clone();
            require(states.length == EPISODES, "a batch must have the lanes that were asked for");
            while (states[0].slotsLeft() > 0) {
                JointAction[] actions = new JointAction[EPISODES];
                Arrays.setAll(actions, lane -> environment.problem().randomAction(random));
                Step[] steps = batch.step(actions);
                for (int lane = 0; lane < EPISODES; lane++) {
                    checkStep(environment, states[lane], actions[lane], steps[lane]);
                    states[lane] = steps[lane].state();
                    trace.add(List.of(steps[lane].reward(), states[lane]));
                }
            }
        });
        return trace;
    }

    private static void checkFeatures(Problem problem, State state) {
        List<Feature> features = problem.features();
        require(
                state.featureCount() == features.size(),
                "a state must show one value for each of the problem's features");
        for (int at = 0; at < features.size(); at++) {
            require(
                    features.get(at).allows(state.feature(at)),
                    "the feature '" + features.get(at).name() + "' must keep to its bounds and levels");
        }
    }

    private static void checkStep(Environment environment, State from, JointAction action, Step step) {
        Problem problem = environment.problem();
        Step expected = Step.of(problem, from, action, step.acks(), problem.arrivals(step.state()));
        checkFeatures(problem, step.state());
        require(step.costs().length == problem.limits().size(), "there must be one cost for each limit");
        if (environment.sharing() != Sharing.INVALID) {
            require(
                    step.state().withFeatures().equals(expected.state()),
                    "the next state must follow the backlog rule");
            require(
                    Arrays.equals(step.costs(), expected.costs()),
                    "costs must follow the limits: an outage's is 1 only for packets left at the end");
        }
        require(
                environment.sharing() != Sharing.VALID || step.reward() == expected.reward(),
                "where sharing is declared valid, the reward must be the slot's part of the objective");
        require(step.state().slotsLeft() == from.slotsLeft() - 1, "each step must take one slot");
        require(step.terminated() == expected.terminated(), "an episode terminates at its last slot and no other");
        require(!step.truncated(), "the deadline is a termination, not a truncation");
        require(Double.isFinite(step.reward()), "rewards must be finite");
        long superposed =
                action.transmissions().stream().mapToLong(Transmission::users).reduce(0, (some, more) -> some | more);
        require((step.acks() & ~superposed) == 0, "only superposed users can acknowledge");
    }

    private static boolean fails(Environment environment, int action, Class<? extends RuntimeException> expected) {
        try {
            environment.step(action);
            return false;
        } catch (RuntimeException e) {
            return expected.isInstance(e);
        }
    }

    private static void require(boolean holds, String rule) {
        if (!holds) {
            throw new AssertionError(rule);
        }
    }
}
