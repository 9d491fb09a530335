package org.nomarl.experiments.internal.bridge;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.JointPolicy;

/** The baseline {@code random}, for the functions that need it as a policy. */
record UniformPolicy(Problem problem, UniformRandomProvider random) implements JointPolicy {
    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        return Arrays.stream(states).map(state -> problem.randomAction(random)).toArray(JointAction[]::new);
    }

    @Override
    public boolean isRandomized() {
        return true;
    }
}
