package org.nomarl.agents.internal.modelfree;

import org.nomarl.agents.internal.learner.SettingsReader;

/** The settings common to model-free and model-based DQN, whose defaults differ. */
public record DqnSettings(
        boolean doubleQ, boolean duelling, NetworkSettings network, int batchSize, long updates, int targetInterval) {
    public static DqnSettings read(
            SettingsReader reader, NetworkSettings network, int batchSize, String updatesHelp, int targetInterval) {
        return new DqnSettings(
                reader.technique("double", "the online network picks the next action and the target network values it"),
                reader.technique("duelling", "split action values into a state value and advantages"),
                network,
                reader.integer("batchSize", batchSize, 1, 1 << 16, "transitions per update"),
                reader.whole("updates", 0, 0, 1_000_000_000_000L, updatesHelp),
                reader.integer(
                        "targetInterval",
                        targetInterval,
                        0,
                        1_000_000,
                        "updates between copies to the target network; 1 for none, and 0 for 8 when model-free, 10 when model-based and none per user"));
    }
}
