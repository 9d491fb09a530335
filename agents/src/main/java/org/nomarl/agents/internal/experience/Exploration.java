package org.nomarl.agents.internal.experience;

import org.nomarl.agents.Round;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.env.State;
import org.nomarl.models.Policy;

/** How an agent that plays its own episodes strays from its greedy policy. */
public record Exploration(boolean thompson, double firstEpsilon, double lastEpsilon) {
    public static final Exploration NONE = new Exploration(false, 0, 0);

    public static Exploration read(SettingsReader reader) {
        boolean thompson = reader.technique("thompson", "explore by acting on a resampled replay in each round");
        return readEpsilons(reader, thompson, thompson ? 0.3 : 1, thompson ? 0.05 : 0.02);
    }

    public static Exploration readEpsilons(SettingsReader reader, boolean thompson, double first, double last) {
        return new Exploration(
                thompson,
                reader.number("firstEpsilon", first, 0, 1, "the chance of a random action at first"),
                reader.number("lastEpsilon", last, 0, 1, "the same from half-way on"));
    }

    /** Whether to play a random action in this slot. */
    public boolean strays(Round round) {
        return round.random().nextDouble()
                < lastEpsilon + (firstEpsilon - lastEpsilon) * Math.max(0, 1 - 2 * round.progress());
    }

    public int act(Policy behaviour, State state, int history, Round round, int[] actions) {
        return strays(round) ? actions[round.random().nextInt(actions.length)] : behaviour.action(state, history);
    }
}
