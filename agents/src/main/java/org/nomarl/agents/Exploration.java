package org.nomarl.agents;

import org.nomarl.env.State;
import org.nomarl.models.Policy;

/** How an agent that plays its own episodes strays from its greedy policy. */
record Exploration(boolean thompson, double firstEpsilon, double lastEpsilon) {
    static final Exploration NONE = new Exploration(false, 0, 0);

    static Exploration read(SettingsReader reader) {
        boolean thompson = reader.technique("thompson", "explore by acting on a resampled replay in each round");
        return new Exploration(
                thompson,
                reader.number("firstEpsilon", thompson ? 0.3 : 1, 0, 1, "the chance of a random action at first"),
                reader.number("lastEpsilon", thompson ? 0.05 : 0.02, 0, 1, "the same from half-way on"));
    }

    int act(Policy behaviour, State state, int history, Round round, int[] actions) {
        double epsilon = lastEpsilon + (firstEpsilon - lastEpsilon) * Math.max(0, 1 - 2 * round.progress());
        return round.random().nextDouble() < epsilon
                ? actions[round.random().nextInt(actions.length)]
                : behaviour.action(state, history);
    }
}
