package org.nomarl.experiments.internal;

import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.internal.learner.SettingsReader;

/**
 * What a learner knew and what really ran, in the words of tables and legends. An agent's name alone would mislead: without {@code
 * --model-free}, some agents keep only a part of the algorithm that they are named after.
 */
public final class Level {
    public static final String MODEL_FREE = "model-free";
    private static final String PLANNING = "model-based planning";

    /** For a command that runs q-learning where it {@link #plansUnderTheNameOfQLearning plans}. */
    public static final String PLANNING_NOTE =
            "q-learning plans on a counted model here, as the agent planner does; add --model-free, or the setting modelFree, for Q-learning itself";

    private Level() {}

    /** {@code relabel} is the setting of that name, and true where there is none. */
    public static String of(String agent, boolean modelFree, boolean perUser, boolean relabel) {
        if (modelFree) {
            return MODEL_FREE;
        }
        return switch (agent) {
            case "planner", "fqi" -> PLANNING;
            case "q-learning" -> relabel || perUser ? PLANNING : "model-based, with Q updates";
            case "dqn", "cql" -> perUser ? "model-based value iteration" : "model-based";
            case "ppo" -> perUser ? "model-based, critic only" : "model-based";
            default -> "model-based";
        };
    }

    public static String of(Trainer trainer, TrainingResult result) {
        return of(trainer.name(), result.blackBox(), result.perUser(), !has(trainer, "relabel", false));
    }

    /** As far as the settings tell, before the run has ended. */
    public static String of(Trainer trainer) {
        return of(
                trainer.name(), has(trainer, SettingsReader.MODEL_FREE, true), false, !has(trainer, "relabel", false));
    }

    public static boolean plansUnderTheNameOfQLearning(Trainer trainer) {
        return trainer.name().equals("q-learning") && of(trainer).equals(PLANNING);
    }

    /** A method in a legend or a title. The level is empty for one that does not learn. */
    public static String label(String method, String level) {
        return level.isEmpty() ? method : method + " (" + level + ")";
    }

    private static boolean has(Trainer trainer, String name, boolean value) {
        return trainer.settings().stream()
                .anyMatch(setting ->
                        setting.name().equals(name) && setting.value().equals(value));
    }
}
