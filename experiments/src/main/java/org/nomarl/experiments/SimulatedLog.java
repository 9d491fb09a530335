package org.nomarl.experiments;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Checks;
import org.nomarl.env.Environment;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.solver.Transfer;

/**
 * The slots that a policy plays on a scenario, simulated as they are read. Every iteration gives the same slots.
 *
 * @param epsilon the probability in each slot of a uniformly random action instead of the policy's
 */
public record SimulatedLog(Scenario scenario, Mixture policy, double epsilon, long steps, long seed)
        implements Iterable<LoggedSlot> {

    public SimulatedLog {
        policy = Transfer.to(scenario, policy);
        Checks.range("epsilon", epsilon, 0, 1);
        Checks.range("steps", (double) steps, 1, 1e12);
    }

    /** A log of uniformly random actions. */
    public static SimulatedLog random(Scenario scenario, long steps, long seed) {
        return new SimulatedLog(scenario, Mixture.of(scenario.problem(), (state, history) -> 0), 1, steps, seed);
    }

    @Override
    public Iterator<LoggedSlot> iterator() {
        return new Player();
    }

    private final class Player implements Iterator<LoggedSlot> {
        private final Environment environment = new NomaEnvironment(scenario);
        private final UniformRandomProvider random = Seeds.stream(seed, 0, 0, 0, 3);
        private State state = environment.reset(Seeds.derive(seed, 0, 0, 0, 4));
        private Policy drawn = policy.draw(random.nextDouble());
        private int history;
        private long played;

        @Override
        public boolean hasNext() {
            return played < steps;
        }

        @Override
        public LoggedSlot next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            if (state.slotsLeft() == 0) {
                state = environment.reset();
                drawn = policy.draw(random.nextDouble());
                history = 0;
            }
            Problem problem = scenario.problem();
            boolean explores = random.nextDouble() < epsilon;
            JointAction action = explores
                    ? problem.randomAction(random)
                    : drawn.choose(problem, new State[] {state}, new int[] {history})[0];
            List<Double> shown = state.featureCount() == 0
                    ? List.of()
                    : Arrays.stream(state.features()).boxed().toList();
            Step step = environment.step(action);
            history = policy.history().next(history, state, action, step);
            int[] arrived = problem.hasTraffic() ? problem.arrivals(state) : new int[0];
            state = step.state();
            return LoggedSlot.of(
                            played++ / problem.slots() + 1,
                            problem.slots() - state.slotsLeft(),
                            action,
                            step.acks(),
                            shown,
                            explores || policy.history().slots() == 0)
                    .withArrivals(arrived);
        }
    }
}
