package org.nomarl.agents.internal.deep;

import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Agent;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.Exploration;
import org.nomarl.agents.internal.experience.GradedCost;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.models.NetworkFactory;

/** The settings of DQN as a black box. */
public record DqnSettings(
        boolean doubleQ,
        boolean duelling,
        NetworkShape shape,
        int batchSize,
        long updates,
        double learningRate,
        int targetInterval,
        int replaySize,
        double temperature,
        GradedCost graded,
        Exploration exploration) {
    static final int STEPS_PER_UPDATE = 256;

    public static DqnSettings read(SettingsReader reader) {
        boolean textbook = reader.isTextbook();
        return new DqnSettings(
                reader.technique("double", "the online network picks the next action and the target network values it"),
                reader.technique("duelling", "split action values into a state value and advantages"),
                NetworkShape.read(reader, 2, 64, "units in each"),
                reader.integer("batchSize", 1024, 1, 1 << 16, "transitions per update"),
                reader.whole(
                        "updates",
                        0,
                        0,
                        1_000_000_000_000L,
                        "gradient updates; 0 for one per " + STEPS_PER_UPDATE + " steps of learning"),
                reader.number("learningRate", 2e-3, 1e-9, 1e30, "Adam's highest step size"),
                reader.integer(
                        "targetInterval", 8, 1, 1_000_000, "updates between copies to the target network; 1 for none"),
                reader.integer("replaySize", 1_000_000, 1, 10_000_000, "the latest slots that are kept"),
                reader.number(
                        "temperature",
                        textbook ? 0 : 0.15,
                        0,
                        100,
                        "explore by a softmax over the values, at first at this share of a slot's reward"),
                GradedCost.read(reader),
                Exploration.readEpsilons(reader, textbook ? 1 : 0.3, 0.02));
    }

    public Agent newAgent(Briefing briefing, @Nullable NetworkFactory own) {
        return new Dqn(briefing, this, shape.architecture(2, 64, own));
    }
}
