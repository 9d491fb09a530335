package org.nomarl.agents.internal.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Agent;
import org.nomarl.agents.MultiplierUpdater;
import org.nomarl.agents.Setting;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.offline.OfflineSettings;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.models.NetworkFactory;

/**
 * An algorithm's settings at one level.
 *
 * @param online how steps are spent; null for an offline learner, which has {@code offline} instead
 */
public record Plan(
        boolean blackBox,
        @Nullable OnlineSettings online,
        @Nullable OfflineSettings offline,
        LoopSettings loop,
        Algorithm.Maker maker,
        @Nullable NetworkFactory network,
        List<Setting> settings) {
    private static final int ONLINE_ROUNDS = 120;
    private static final int OFFLINE_ROUNDS = 50;

    static Plan read(Recipe recipe, boolean blackBox) {
        Algorithm algorithm = recipe.algorithm();
        boolean fromLog = algorithm.offline();
        SettingsReader reader = new SettingsReader(recipe.given());
        if (!fromLog) {
            reader.fixLevel(blackBox);
        }
        OnlineSettings online = fromLog ? null : OnlineSettings.read(reader, algorithm);
        OfflineSettings offline = fromLog ? OfflineSettings.read(reader, algorithm.tabular()) : null;
        LoopSettings loop = LoopSettings.read(
                reader, fromLog ? OFFLINE_ROUNDS : ONLINE_ROUNDS, fromLog, blackBox || algorithm.isOnPolicy());
        Algorithm.Maker maker = algorithm.reading().apply(reader);
        Supplier<MultiplierUpdater> updaters = recipe.updaters();
        return new Plan(
                blackBox,
                online,
                offline,
                updaters == null ? loop : loop.withUpdater(updaters),
                maker,
                recipe.network(),
                reader.settings());
    }

    Agent newAgent(Briefing briefing) {
        return maker.make(briefing, network);
    }

    Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>();
        settings.forEach(setting -> values.put(setting.name(), setting.value()));
        return values;
    }
}
