package org.nomarl.agents;

import java.util.Arrays;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;

/** An agent that learns from rewards and costs, and so works on any environment, as a black box too. */
public interface TransitionAgent extends Agent {
    /** How many episodes it likes to play side by side. It gets fewer where the environment cannot be batched. */
    default int parallelEpisodes() {
        return 1;
    }

    /** The actions of the episodes that run side by side, exploration included. */
    default int[] act(State[] states, int[] histories, Round round) {
        int[] actions = new int[states.length];
        for (int lane = 0; lane < actions.length; lane++) {
            actions[lane] = act(states[lane], histories[lane], round);
        }
        return actions;
    }

    @Override
    default JointAction[] choose(Problem problem, State[] states, int[] histories, Round round) {
        return Arrays.stream(act(states, histories, round))
                .mapToObj(problem::action)
                .toArray(JointAction[]::new);
    }

    /** Called for every lane in turn after each slot, in place of the method that takes acknowledgements. */
    void observe(Transition transition);
}
