package org.nomarl.agents.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.agents.internal.dual.Updater;
import org.nomarl.agents.internal.learner.Form;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.agents.internal.offline.OfflineSettings;
import org.nomarl.env.Environment;
import org.nomarl.env.Sharing;
import org.nomarl.models.NetworkFactory;

/**
 * An algorithm's settings for either a model-free or a model-based run.
 *
 * @param online how steps are spent; null for an offline learner, which has {@code offline} instead
 * @param idle why each setting can have no effect, given the others
 */
public record RunConfig(
        Algorithm algorithm,
        boolean modelFree,
        @Nullable OnlineSettings online,
        @Nullable OfflineSettings offline,
        LoopSettings loop,
        Algorithm.Maker factory,
        @Nullable NetworkFactory network,
        List<SettingsReader.Value> settings,
        Map<String, String> idle) {
    private static final int ONLINE_ROUNDS = 120;
    private static final int OFFLINE_ROUNDS = 50;
    private static final String[] OF_UPDATERS = {
        "updater", "scaleFree", "sizedStep", "dualStep", "pidProportional", "pidIntegral", "pidDerivative"
    };

    /** A change to any of these asks for the joint form. */
    private static final List<String> OF_THE_JOINT_FORM = Stream.concat(
                    Stream.of(OF_UPDATERS),
                    Stream.of(
                            "textbook",
                            "memory",
                            "lambda",
                            "mixture",
                            "replayEstimates",
                            "warmUp",
                            "survey",
                            "calibrate",
                            "steer",
                            "relabel",
                            "factored",
                            "duelling",
                            "replaySize",
                            "splitValues"))
            .toList();

    /** The same for model-free learners, whose multipliers move alike in both forms. */
    private static final List<String> OF_THE_PLAIN_TABLE =
            List.of("textbook", "memory", "splitValues", "optimism", "cachedGreedy", "slack", "learningRate");

    private static final List<String> OF_THE_PLAIN_NETWORK = List.of(
            "textbook",
            "memory",
            "splitValues",
            "double",
            "duelling",
            "temperature",
            "targetInterval",
            "updates",
            "replaySize");

    private static final List<String> OF_THE_PLAIN_ACTOR =
            List.of("textbook", "memory", "splitValues", "gae", "entropy", "regrade");

    public static RunConfig read(Recipe recipe, boolean modelFree) {
        Algorithm algorithm = recipe.algorithm();
        boolean fromLog = algorithm.offline();
        SettingsReader reader = new SettingsReader(recipe.given());
        if (!fromLog) {
            reader.setModelFree(modelFree);
        }
        OnlineSettings online = fromLog ? null : OnlineSettings.read(reader, algorithm);
        OfflineSettings offline = fromLog ? OfflineSettings.read(reader, algorithm.tabular()) : null;
        LoopSettings loop = LoopSettings.read(
                reader, fromLog ? OFFLINE_ROUNDS : ONLINE_ROUNDS, fromLog, modelFree || algorithm.isOnPolicy());
        Algorithm.Maker factory = algorithm.reading().apply(reader);
        Supplier<Updater> updaters = recipe.updaters();
        reader.idleIf(loop.lambda().length > 0, "lambda fixes the multipliers", OF_UPDATERS);
        reader.idleIf(loop.lambda().length > 0, "lambda fixes the multipliers", "warmUp", "mixture");
        reader.idleIf(updaters != null, "the multipliers have an updater of your own", OF_UPDATERS);
        reader.idleIf(!loop.mixes(), "it needs a mixture", "calibrate");
        reader.idleIf(recipe.network() != null, "the network is your own", "hiddenLayers", "hiddenUnits", "activation");
        List<String> ofJointForm = !modelFree
                ? OF_THE_JOINT_FORM
                : algorithm.tabular()
                        ? OF_THE_PLAIN_TABLE
                        : algorithm.isOnPolicy() ? OF_THE_PLAIN_ACTOR : OF_THE_PLAIN_NETWORK;
        List<String> jointOnly = reader.settings().stream()
                .filter(setting -> !setting.isDefault() && ofJointForm.contains(setting.name()))
                .map(SettingsReader.Value::name)
                .toList();
        boolean joint = !jointOnly.isEmpty() || (updaters != null && !modelFree) || recipe.network() != null;
        reader.idleIf(
                joint,
                "only the joint form has " + (jointOnly.isEmpty() ? "your own parts" : String.join(", ", jointOnly)),
                online != null && online.form().equals(Form.PER_USER) ? new String[] {"form"} : new String[0]);
        return new RunConfig(
                algorithm,
                modelFree,
                online != null && joint ? online.joint() : online,
                offline,
                updaters == null ? loop : loop.withUpdater(problem -> updaters.get()),
                factory,
                recipe.network(),
                reader.settings(),
                reader.idle());
    }

    /**
     * A decomposed Q credits reward only to the packets that earn it. An environment that may pay for other things
     * therefore keeps the plain Q-function, unless that would be too large or the form is asked for by name.
     */
    public RunConfig suiting(Environment environment) {
        boolean plain = modelFree
                && requireNonNull(online).form().equals(Form.AUTO)
                && environment.sharing() != Sharing.VALID
                && !Form.isLarge(environment.problem(), algorithm.tabular());
        return plain
                ? new RunConfig(
                        algorithm,
                        modelFree,
                        requireNonNull(online).joint(),
                        offline,
                        loop,
                        factory,
                        network,
                        settings,
                        idle)
                : this;
    }

    public Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>();
        settings.forEach(setting -> values.put(setting.name(), setting.value()));
        return values;
    }

    /** The names of the settings that differ from their defaults. */
    List<String> changed() {
        return settings.stream()
                .filter(setting -> !setting.isDefault())
                .map(SettingsReader.Value::name)
                .toList();
    }

    /** The value of a numeric setting; 0 if there is no such setting. */
    double number(String name) {
        return values().get(name) instanceof Number number ? number.doubleValue() : 0;
    }
}
