package org.nomarl.agents.internal.tabular;

import org.nomarl.agents.Agent;
import org.nomarl.agents.internal.experience.Binning;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.Exploration;
import org.nomarl.agents.internal.experience.GradedCost;
import org.nomarl.agents.internal.settings.SettingsReader;

/** The settings of tabular Q-learning as a black box. */
public record QLearningSettings(
        double optimism, double forgetting, double learningRate, int bins, GradedCost graded, Exploration exploration) {
    public static QLearningSettings read(SettingsReader reader) {
        boolean textbook = reader.isTextbook();
        return new QLearningSettings(
                reader.number(
                        "optimism",
                        textbook ? 0 : 2,
                        0,
                        100,
                        "the bonus for trying an action, in standard errors of its value"),
                reader.number("forgetting", 6, 0, 1000, "how fast old visits stop counting; 0 for never"),
                reader.number(
                        "learningRate",
                        textbook ? 0.05 : 1e-9,
                        1e-9,
                        1,
                        "the least step size; above it, a step is one over the action's visits"),
                Binning.read(reader),
                GradedCost.read(reader),
                Exploration.readEpsilons(reader, textbook ? 1 : 0, textbook ? 0.02 : 0));
    }

    public Agent newAgent(Briefing briefing) {
        return new QLearning(briefing, this);
    }
}
