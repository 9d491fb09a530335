package org.nomarl.agents.internal.modelfree;

import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.agents.internal.learner.SettingsReader;

/** The settings of tabular Q-learning. With {@code textbook}, they give Watkins's algorithm with ε-greedy play. */
public record QLearningSettings(
        double optimism,
        double forgetting,
        boolean cachedGreedy,
        boolean slack,
        double learningRate,
        int bins,
        Objectives objectives,
        Epsilon epsilon) {
    public static final double TEXTBOOK_RATE = 0.05;

    public static QLearningSettings read(SettingsReader reader) {
        boolean textbook = reader.isTextbook();
        QLearningSettings settings = new QLearningSettings(
                reader.number(
                        "optimism",
                        textbook ? 0 : 2,
                        0,
                        100,
                        "standard errors added to a value when exploring, and taken off it when choosing the greedy action"),
                reader.number(
                        "forgetting", textbook ? 0 : 6, 0, 1000, "how fast old visits stop counting; 0 for never"),
                reader.technique(
                        "cachedGreedy", "look for a state's greedy action again only when its visits have grown by 4%"),
                reader.technique("slack", "count a payload as an outage as soon as the slots left cannot carry it"),
                reader.number(
                        "learningRate",
                        textbook ? TEXTBOOK_RATE : 1e-9,
                        1e-9,
                        1,
                        "the least step size; above it, a step is one over the action's visits"),
                Scales.readBins(reader),
                Objectives.read(reader),
                Epsilon.read(reader, textbook ? 1 : 0, textbook ? 0.02 : 0));
        reader.idleIf(!settings.objectives.split(), "it needs splitValues", "slack");
        return settings;
    }
}
