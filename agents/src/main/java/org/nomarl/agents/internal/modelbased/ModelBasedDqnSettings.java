package org.nomarl.agents.internal.modelbased;

import java.util.List;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.agents.internal.modelfree.DqnSettings;
import org.nomarl.agents.internal.modelfree.DqnUpdate;
import org.nomarl.agents.internal.modelfree.NetworkSettings;
import org.nomarl.models.internal.network.Architecture;

/** The settings of model-based DQN and, offline, of conservative Q-learning. */
public record ModelBasedDqnSettings(
        boolean offline,
        boolean relabel,
        boolean factored,
        boolean relativeErrors,
        boolean huber,
        DqnSettings dqn,
        int replaySize,
        double conservatism,
        Exploration exploration) {
    private static final long STEPS_PER_UPDATE = 50;
    private static final long STEPS_PER_UPDATE_WITH_FEATURES = 400;
    private static final long STEPS_PER_UPDATE_WITH_FEATURES_AND_LIMITS = 80;
    private static final long FEWEST_UPDATES = 10_000;
    private static final long OFFLINE_UPDATES_PER_LIMIT = 8_000;

    /** Errors count in full for values up to this many slots' reward, and relative to the value above that. */
    private static final double PRECISE_SLOTS = 4;

    public static ModelBasedDqnSettings read(SettingsReader reader, boolean offline) {
        ModelBasedDqnSettings settings = new ModelBasedDqnSettings(
                offline,
                offline || reader.technique("relabel", "replay each slot from other states than its own"),
                reader.technique("factored", "score actions by what they deliver; if off, one output per action"),
                reader.technique("relativeErrors", "weigh errors in large values less than errors in small ones"),
                reader.choice(
                                "loss",
                                List.of("squared", "huber"),
                                "squared or huber, which discounts the rare large penalty")
                        .equals("huber"),
                DqnSettings.read(
                        reader,
                        NetworkSettings.read(
                                reader,
                                0,
                                0,
                                "units in each; 0 for 128, or 256 with more than two reliable users, and half that with features",
                                1e-3),
                        128,
                        offline
                                ? "gradient updates per fold; 0 for 8,000 per reliable user"
                                : "gradient updates; 0 for one per 50 steps, or with features per 400 (80 with several reliable users), and at least 10,000",
                        0),
                offline
                        ? 1
                        : reader.integer(
                                "replaySize",
                                50_000,
                                1,
                                10_000_000,
                                "the latest slots that are kept with their states"),
                offline
                        ? reader.number(
                                "conservatism",
                                0.002,
                                0,
                                100,
                                "the weight of the penalty on valuing actions above the logged ones")
                        : 0,
                Exploration.read(reader, offline));
        reader.idleIf(!settings.relabel && !settings.factored, "it needs relabel or factored", "pessimism");
        return settings;
    }

    Architecture architecture(LearnerInfo info) {
        int units = info.problem().processes().size() > 2 ? 256 : 128;
        return info.problem().features().isEmpty()
                ? dqn.network().architecture(info, 1, units)
                : dqn.network().architecture(info, 2, units / 2);
    }

    DqnUpdate.Rule rule(LearnerInfo info, int usualTargetInterval) {
        return new DqnUpdate.Rule(
                dqn.doubleQ(),
                dqn.targetInterval() > 0 ? dqn.targetInterval() : usualTargetInterval,
                huber,
                relativeErrors ? PRECISE_SLOTS * info.scales().rewardUnit() : Double.POSITIVE_INFINITY,
                conservatism);
    }

    long totalUpdates(LearnerInfo info) {
        int reliable = info.problem().processes().size();
        if (dqn.updates() > 0 || offline) {
            return dqn.updates() > 0 ? dqn.updates() : OFFLINE_UPDATES_PER_LIMIT * Math.max(1, reliable);
        }
        return Math.max(
                FEWEST_UPDATES,
                info.steps()
                        / (info.problem().features().isEmpty()
                                ? STEPS_PER_UPDATE
                                : reliable > 1
                                        ? STEPS_PER_UPDATE_WITH_FEATURES_AND_LIMITS
                                        : STEPS_PER_UPDATE_WITH_FEATURES));
    }
}
