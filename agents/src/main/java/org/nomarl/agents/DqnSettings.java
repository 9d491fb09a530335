package org.nomarl.agents;

import java.util.Arrays;
import java.util.List;
import org.nomarl.models.internal.network.NetworkDesign;

/** The settings of DQN and, offline, of conservative Q-learning. */
record DqnSettings(
        boolean relabel,
        boolean factored,
        boolean doubleQ,
        boolean duelling,
        boolean relativeErrors,
        boolean huber,
        int hiddenLayers,
        int hiddenUnits,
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

    static DqnSettings read(SettingsReader reader, boolean offline) {
        return new DqnSettings(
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
                reader.integer("hiddenLayers", 1, 1, 8, "hidden layers"),
                reader.integer(
                        "hiddenUnits",
                        0,
                        0,
                        2048,
                        "units in each; 0 for 128, or 256 with more than two reliable users"),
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
                QLearningSettings.readPessimism(reader, offline),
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

    Agent newAgent() {
        return new Dqn(this);
    }

    long totalUpdates(Task task) {
        if (updates > 0) {
            return updates;
        }
        return exploration.equals(Exploration.NONE)
                ? OFFLINE_UPDATES_PER_LIMIT * Math.max(1, task.problem().limitCount())
                : Math.max(FEWEST_UPDATES, task.steps() / STEPS_PER_UPDATE);
    }

    NetworkDesign design(Task task) {
        int[] hidden = new int[hiddenLayers];
        Arrays.fill(hidden, hiddenUnits > 0 ? hiddenUnits : task.problem().limitCount() > 2 ? 256 : 128);
        return new NetworkDesign(task.problem(), task.history(), task.actions(), hidden, factored, duelling);
    }
}
