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
    }

    private static List<Object> play(Environment environment, long seed) {
        Problem problem = environment.problem();
        UniformRandomProvider random = Seeds.stream(seed);
        List<Object> trace = new ArrayList<>();
        for (int episode = 0; episode < EPISODES; episode++) {
            State state = episode == 0 ? environment.reset(seed) : environment.reset();
            require(state.equals(problem.initialState()), "reset must return the initial state");
            while (state.slotsLeft() > 0) {
                int action = random.nextInt(problem.actions().size());
                Step step = environment.step(action);
                checkStep(problem, state, action, step);
                trace.add(List.of(step.acks(), step.reward()));
                state = step.state();
            }
        }
        return trace;
    }

    private static void checkStep(Problem problem, State from, int action, Step step) {
        Step expected = Step.of(problem, from, action, step.acks());
        require(step.state().equals(expected.state()), "the next state must follow the backlog rule");
        require(Arrays.equals(step.costs(), expected.costs()), "a cost is 1 only for packets left at the end");
        require(step.terminated() == expected.terminated(), "an episode terminates at its last slot and no other");
        require(!step.truncated(), "the deadline is a termination, not a truncation");
        require(Double.isFinite(step.reward()), "rewards must be finite");
        long superposed = 0;
        for (int user : problem.actions().get(action).order()) {
            superposed |= 1L << user;
        }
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
