package org.nomarl.agents.internal.modelfree;

import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.SettingsReader;

/** The ε of ε-greedy exploration, which falls linearly over the first half of the search. */
public record Epsilon(double first, double last) {
    public static Epsilon read(SettingsReader reader, double first, double last) {
        return new Epsilon(
                reader.number("firstEpsilon", first, 0, 1, "the probability of a random action at first"),
                reader.number("lastEpsilon", last, 0, 1, "the same from half-way on"));
    }

    public boolean explores(Round round) {
        return round.random().nextDouble() < last + (first - last) * Math.max(0, 1 - 2 * round.progress());
    }
}
