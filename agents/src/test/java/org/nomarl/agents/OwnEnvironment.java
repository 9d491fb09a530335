package org.nomarl.agents;

import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;

/** A simulator that declares nothing, as one written for 0.1.0 would: an example with its steps changed. */
final class OwnEnvironment implements Environment {
    interface Change {
        Step of(Problem problem, State from, int action, Step usual);
    }

    private final Environment inner;
    private final Change change;
    private State state;
    long steps;

    OwnEnvironment(Scenario scenario, Change change) {
        inner = new NomaEnvironment(scenario);
        this.change = change;
    }

    @Override
    public Problem problem() {
        return inner.problem();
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
        steps++;
        Step step = change.of(
                problem(),
                state,
                action,
                Step.of(problem(), state, action, inner.step(action).acks()));
        state = step.state();
        return step;
    }
}
