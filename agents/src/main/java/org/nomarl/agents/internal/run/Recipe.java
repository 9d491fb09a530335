package org.nomarl.agents.internal.run;

import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.dual.Updater;
import org.nomarl.agents.internal.learner.Form;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.Sharing;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.QTable;
import org.nomarl.models.internal.LastAttempt;

/** The requested agent and settings. Model-free and model-based settings are both read, as a run may fall back. */
public record Recipe(
        Algorithm algorithm,
        Node given,
        @Nullable Supplier<Updater> updaters,
        @Nullable NetworkFactory network) {
    /** Refuses an unknown setting or a value out of range. */
    public static Recipe of(Algorithm algorithm, Node typed) {
        Node given = SettingsReader.withoutAlias(typed);
        Recipe recipe = new Recipe(algorithm, given, null, null);
        given.allowing(
                Stream.of(recipe.asked(), RunConfig.read(recipe, !recipe.asked().modelFree()))
                        .flatMap(config -> config.values().keySet().stream())
                        .distinct()
                        .toList());
        return recipe;
    }

    public Recipe withUpdater(Supplier<Updater> own) {
        return new Recipe(algorithm, given, own, network);
    }

    public Recipe withNetwork(NetworkFactory own) {
        if (!algorithm.hasNetwork()) {
            throw new InvalidInputException(algorithm.name() + " has no network to replace; use dqn, ppo or cql");
        }
        return new Recipe(algorithm, given, updaters, own);
    }

    /** Returns this recipe with a stored run's settings in place of the defaults. */
    public Recipe over(Node stored) {
        return new Recipe(algorithm, stored.withAll(given), updaters, network);
    }

    /**
     * Names the per-user form where {@code auto} would take a joint table that may be refused. The choice becomes a
     * setting, so that the run's record keeps it: a stored {@code auto} there means a run in the joint form.
     */
    public Recipe fittingTable(Environment environment) {
        RunConfig config = asked();
        OnlineSettings online = config.online();
        boolean outgrown = online != null
                && online.form().equals(Form.AUTO)
                && online.memory() == 0
                && algorithm.tabular()
                && !config.modelFree()
                && environment.sharing() == Sharing.VALID
                && !online.isPerUser(environment.problem())
                && Form.outgrowsJointTable(environment.problem());
        return outgrown
                ? new Recipe(algorithm, given.with("form", Node.of("form", Form.PER_USER)), updaters, network)
                : this;
    }

    public RunConfig asked() {
        return RunConfig.read(
                this,
                algorithm.canBeModelFree()
                        && given.find(SettingsReader.MODEL_FREE).map(Node::flag).orElse(false));
    }

    /** Refuses a problem that is too large, or too short a budget. */
    public void check(Problem problem) {
        RunConfig config = asked();
        config.loop().initialMultipliers(problem, 1);
        if (config.loop().noDropping()) {
            LastAttempt.check(problem);
        }
        OnlineSettings online = config.online();
        if (online != null && config.modelFree() && online.form().equals(Form.PER_USER)) {
            online.obstacleToDecomposing(problem).ifPresent(reason -> {
                throw new InvalidInputException("form", "cannot be per-user here, because " + reason);
            });
        }
        if (online != null && algorithm.tabular() && !online.isPerUser(problem) && !online.isDecomposed(problem)) {
            QTable.checkFits(problem, 1, 1);
        }
        if (online != null
                && algorithm.tabular()
                && !config.modelFree()
                && !problem.features().isEmpty()) {
            online.binning(problem).checkTable();
        }
        if (online != null && online.budget(problem) < problem.slots()) {
            throw new InvalidInputException(
                    "steps", "must be at least the " + problem.slots() + " slots of one episode");
        }
    }
}
