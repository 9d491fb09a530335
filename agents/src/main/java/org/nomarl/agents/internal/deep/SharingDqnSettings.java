package org.nomarl.agents.internal.deep;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Agent;
import org.nomarl.agents.internal.experience.AckShares;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.Exploration;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.models.NetworkFactory;

/** The settings of DQN with shared experience and, offline, of conservative Q-learning. */
public record SharingDqnSettings(
        boolean relabel,
        boolean factored,
        boolean doubleQ,
        boolean duelling,
        boolean relativeErrors,
        boolean huber,
        NetworkShape shape,
        int batchSize,
        long updates,
        double learningRate,
        int targetInterval,
        int replaySize,
        double pessimism,
        double conservatism,
        Exploration exploration) {
    private static final long STEPS_PER_UPDATE = 50;
    private static final long FEWEST_UPDATES = 10_000;
    private static final long OFFLINE_UPDATES_PER_LIMIT = 8_000;

    public static SharingDqnSettings read(SettingsReader reader, boolean offline) {
        return new SharingDqnSettings(
                offline || reader.technique("relabel", "replay each slot from other states than its own"),
                reader.technique("factored", "score actions by what they deliver; if off, one output per action"),
                reader.technique("double", "the online network picks the next action and the target network values it"),
                reader.technique("duelling", "split action values into a state value and advantages"),
                reader.technique("relativeErrors", "weigh errors in large values less than errors in small ones"),
                reader.choice(
                                "loss",
                                List.of("squared", "huber"),
                                "squared or huber, which discounts the rare large penalty")
                        .equals("huber"),
                NetworkShape.read(reader, 1, 0, "units in each; 0 for 128, or 256 with more than two reliable users"),
                reader.integer("batchSize", 128, 1, 8192, "transitions per update"),
                reader.whole(
                        "updates",
                        0,
                        0,
                        1_000_000_000_000L,
                        offline
                                ? "gradient updates per fold; 0 for 8,000 per reliable user"
                                : "gradient updates; 0 for one per 50 steps, and at least 10,000"),
                reader.number("learningRate", 1e-3, 1e-9, 1e30, "Adam's highest step size"),
                reader.integer(
                        "targetInterval", 10, 1, 1_000_000, "updates between copies to the target network; 1 for none"),
                offline
                        ? 1
                        : reader.integer(
                                "replaySize",
                                50_000,
                                1,
                                10_000_000,
                                "the latest slots that are kept with their states"),
                AckShares.readPessimism(reader, offline),
                offline
                        ? reader.number(
                                "conservatism",
                                0.002,
                                0,
                                100,
                                "the weight of the penalty on valuing actions above the logged ones")
                        : 0,
                offline ? Exploration.NONE : Exploration.read(reader));
    }

    public Agent newAgent(Briefing briefing, @Nullable NetworkFactory own) {
        return new SharingDqn(
                briefing, this, shape.architecture(briefing.problem().limitCount() > 2 ? 256 : 128, own));
    }

    public long totalUpdates(Briefing briefing) {
        if (updates > 0) {
            return updates;
        }
        return exploration.equals(Exploration.NONE)
                ? OFFLINE_UPDATES_PER_LIMIT * Math.max(1, briefing.problem().limitCount())
                : Math.max(FEWEST_UPDATES, briefing.steps() / STEPS_PER_UPDATE);
    }
}
