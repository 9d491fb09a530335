package org.nomarl.agents;

import java.util.Arrays;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;

/** An agent that learns from rewards and costs, so it works on any environment and can run model-free. */
public interface TransitionAgent extends Agent {
    /** The preferred number of parallel episodes. The agent gets fewer if the environment cannot be batched. */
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

    /** Receives each parallel episode's transition after every slot. The other {@code observe} is not called. */
    void observe(Transition transition);
}
