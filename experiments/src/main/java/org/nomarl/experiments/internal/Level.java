package org.nomarl.experiments.internal;

import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.internal.learner.SettingsReader;

/**
 * Labels that say whether a learner was model-free or model-based, and what it really ran. Without
 * {@code --model-free}, some agents keep only a part of the algorithm that they are named after.
 */
public final class Level {
    public static final String MODEL_FREE = "model-free";
    public static final String USER_DEFINED = "user-defined";
    private static final String PLANNING = "model-based planning";

    /** The note that a command shows when q-learning {@link #plansUnderTheNameOfQLearning plans} on a counted model. */
    public static final String PLANNING_NOTE =
            "q-learning plans on a counted model here, as the agent planner does; add --model-free, or the setting modelFree, for Q-learning itself";

    private Level() {}

    /** An agent's label. Pass its setting {@code relabel}, or true for an agent without that setting. */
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

    /** The label as far as the settings decide it. Whether the form is per-user is known only after the run. */
    public static String of(Trainer trainer) {
        return of(
                trainer.name(), has(trainer, SettingsReader.MODEL_FREE, true), false, !has(trainer, "relabel", false));
    }

    public static boolean plansUnderTheNameOfQLearning(Trainer trainer) {
        return trainer.name().equals("q-learning") && of(trainer).equals(PLANNING);
    }

    /** A method's name for a legend or title. {@code level} is empty for a method that does not learn. */
    public static String label(String method, String level) {
        return level.isEmpty() || level.equals(USER_DEFINED) ? method : method + " (" + level + ")";
    }

    private static boolean has(Trainer trainer, String name, boolean value) {
        return trainer.settings().stream()
                .anyMatch(setting ->
                        setting.name().equals(name) && setting.value().equals(value));
    }
}
