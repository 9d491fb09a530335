package org.nomarl.agents.internal.deep;

import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Agent;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.GradedCost;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.models.NetworkFactory;

/** The settings of PPO-Lagrangian. */
public record PpoSettings(
        NetworkShape shape,
        double outputScale,
        int batchSize,
        int epochs,
        int minibatches,
        double learningRate,
        double clip,
        double gae,
        double entropy,
        GradedCost graded) {
    public static PpoSettings read(SettingsReader reader) {
        return new PpoSettings(
                NetworkShape.read(reader, 2, 64, "units in each, in the actor and in the critic"),
                reader.isBlackBox() ? NetworkShape.BLACK_BOX_OUTPUT_SCALE : 0,
                reader.integer(
                        "batchSize", 4096, 1, 1 << 20, "slots that are played before each update, in whole episodes"),
                reader.integer("epochs", 2, 1, 100, "passes over each batch"),
                reader.integer("minibatches", 4, 1, 1024, "gradient steps in each pass"),
                reader.number("learningRate", 2e-3, 1e-9, 1e30, "Adam's highest step size"),
                reader.number(
                        "clip", 0.2, 0.001, 10, "how far an action's probability may change in an update, as a share"),
                reader.number("gae", 0.5, 0, 1, "the λ of generalised advantage estimation"),
                reader.number(
                        "entropy",
                        reader.isTextbook() ? 0.01 : 0.15,
                        0,
                        100,
                        "the first weight of the entropy bonus, which falls over the search"),
                GradedCost.read(reader));
    }

    public Agent newAgent(Briefing briefing, @Nullable NetworkFactory own) {
        return new Ppo(briefing, this, shape.architecture(2, 64, own));
    }
}
