package org.nomarl.agents.internal.modelfree;

import org.nomarl.agents.internal.learner.SettingsReader;

/**
 * The settings of PPO, whether model-free or model-based.
 *
 * @param groupsObservations whether equal observations share a minibatch, which saves the networks about half their rows
 */
public record PpoSettings(
        NetworkSettings network,
        double outputScale,
        int batchSize,
        int epochs,
        int minibatches,
        double clip,
        double gae,
        double entropy,
        Objectives objectives,
        boolean regrade,
        boolean groupsObservations) {
    public static PpoSettings read(SettingsReader reader) {
        boolean textbook = reader.isTextbook();
        PpoSettings settings = new PpoSettings(
                NetworkSettings.read(
                        reader,
                        2,
                        64,
                        "units in each, in the actor and in the critic",
                        textbook ? 1e-3 : reader.isModelFree() ? 5e-3 : 2e-3),
                reader.isModelFree() ? NetworkSettings.MODEL_FREE_OUTPUT_SCALE : 0,
                reader.integer(
                        "batchSize",
                        4096,
                        1,
                        1 << 20,
                        "the most slots that are played before an update, in whole episodes"),
                reader.integer("epochs", 2, 1, 100, "passes over each batch"),
                reader.integer("minibatches", 4, 1, 1024, "gradient steps in each pass"),
                reader.number(
                        "clip", 0.2, 0.001, 10, "how far an action's probability may change in an update, as a share"),
                reader.number("gae", textbook ? 0.95 : 0.5, 0, 1, "the λ of generalised advantage estimation"),
                reader.number(
                        "entropy",
                        textbook ? 0.01 : reader.isModelFree() ? 0.2 : 0.15,
                        0,
                        100,
                        "the first weight of the entropy bonus"),
                Objectives.read(reader),
                reader.technique(
                        "regrade",
                        "after gradedUntil, grade a cost again in any batch that has all but given its limit up"),
                reader.isModelFree() && !textbook);
        reader.idleIf(settings.objectives.gradedUntil() == 0, "it needs gradedUntil above 0", "regrade");
        reader.idleIf(settings.minibatches > settings.batchSize, "it is above batchSize", "minibatches");
        return settings;
    }
}
