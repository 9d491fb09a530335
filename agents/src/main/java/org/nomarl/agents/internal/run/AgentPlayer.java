package org.nomarl.agents.internal.run;

import org.nomarl.agents.Agent;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.TransitionAgent;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.models.internal.play.Episodes;

/** Lets an agent play a round's episodes, and shows it no more of them than its level allows. */
record AgentPlayer(Agent agent, Round round, boolean hearsAcks, Episodes.Watcher watcher) implements Episodes.Player {
    static int lanes(Agent agent) {
        return agent instanceof TransitionAgent learner ? Math.max(1, learner.parallelEpisodes()) : 1;
    }

    @Override
    public int[] act(State[] states, int[] histories) {
        return agent instanceof TransitionAgent learner
                ? learner.act(states, histories, round)
                : new int[] {agent.act(states[0], histories[0], round)};
    }

    @Override
    public void see(int lane, State state, int history, int action, Step step, int nextHistory) {
        watcher.see(lane, state, history, action, step, nextHistory);
        if (agent instanceof TransitionAgent learner) {
            learner.observe(new Transition(
                    lane,
                    state,
                    history,
                    action,
                    step.reward(),
                    step.costs(),
                    hearsAcks ? step.acks() : 0,
                    step.state(),
                    nextHistory));
        } else {
            agent.observe(state, history, action, step.acks());
        }
    }
}
