package org.nomarl.agents.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.nomarl.agents.internal.confirmation.StagedTrials;
import org.nomarl.agents.internal.dual.PrimalDual;
import org.nomarl.agents.internal.modelfree.ReplayBuffer;
import org.nomarl.agents.internal.offline.LogCounts;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;

/**
 * Finds settings that differ from their defaults but would have no effect. Those that the agent or other settings rule
 * out are refused. Those that only this scenario ignores get a warning, so that one study can span scenarios.
 */
public final class IdleSettings {
    private IdleSettings() {}

    /** Returns a message for each setting that the run cannot honour. */
    public static List<String> ruledOut(RunConfig config, Problem problem) {
        Map<String, String> reasons = new HashMap<>(config.idle());
        if (config.number("replaySize") > ReplayBuffer.mostSlots(problem)) {
            reasons.put(
                    "replaySize",
                    "the buffer holds at most " + Numbers.count(ReplayBuffer.mostSlots(problem))
                            + " slots of this scenario");
        }
        OnlineSettings online = config.online();
        if (online != null && config.algorithm().isOnPolicy()) {
            double perRound =
                    Math.max(online.budget(problem) * (1 - online.confirmShare()), (double) online.replayedSteps())
                            / PrimalDual.roundCount(problem, config.loop());
            if (config.number("batchSize") > perRound) {
                reasons.put(
                        "batchSize",
                        "a batch ends with its round, which has under " + Numbers.count(perRound)
                                + " slots; raise steps, or lower rounds");
            }
        }
        return messages(config, reasons);
    }

    /** Returns a message for each model-based setting in a model-free run, or the reverse. */
    public static List<String> ofOtherLevel(Recipe recipe, RunConfig config) {
        return RunConfig.read(recipe, !config.modelFree()).changed().stream()
                .filter(name -> !config.values().containsKey(name))
                .map(name -> message(
                        name,
                        config.modelFree()
                                ? "the model-free learner has no such setting"
                                : "only the model-free learner has it; add --model-free"))
                .toList();
    }

    /** One message for each setting that has nothing to act on in this environment. */
    public static List<String> unneeded(RunConfig config, Environment environment) {
        Map<String, String> reasons = new HashMap<>();
        Problem problem = environment.problem();
        OnlineSettings online = requireNonNull(config.online());
        Regime regime = Regime.of(environment, config, online);
        long confirming = Budget.confirming(problem, online, regime, online.budget(problem));
        if (!new StagedTrials.Terms(confirming, config.loop().riskPerLimit(problem) * Extension.FIRST_RISK_SHARE, true)
                .isSteered(problem)) {
            reasons.put("steer", "no limit is that small for these steps");
        }
        if (problem.isFinite()) {
            reasons.put("bins", "no feature is continuous here");
        }
        if (!regime.surveys()) {
            reasons.put("surveyShare", "there is no exploration phase");
        }
        if (regime.measures()) {
            Stream.of("calibrate", "replayEstimates")
                    .forEach(name -> reasons.put(name, "policies are scored on real episodes here"));
        } else {
            reasons.put("testShare", "policies are scored on the counted model here");
        }
        return messages(config, reasons);
    }

    /** Returns a message for each setting that has nothing to act on in this log. */
    public static List<String> unneeded(RunConfig config, LogCounts log) {
        return messages(config, log.whole().hasFeatures() ? Map.of("bags", "the log has reports") : Map.of());
    }

    public static void refuse(List<String> messages) {
        if (!messages.isEmpty()) {
            throw new InvalidInputException(String.join("; ", messages));
        }
    }

    private static List<String> messages(RunConfig config, Map<String, String> reasons) {
        return config.changed().stream()
                .filter(reasons::containsKey)
                .map(name -> message(name, requireNonNull(reasons.get(name))))
                .toList();
    }

    private static String message(String name, String reason) {
        return name + " would have no effect: " + reason;
    }
}
