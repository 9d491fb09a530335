package org.nomarl.agents;

import java.util.List;
import java.util.function.Supplier;
import org.nomarl.agents.internal.run.Algorithm;
import org.nomarl.agents.internal.run.IdleSettings;
import org.nomarl.agents.internal.run.Recipe;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.models.NetworkFactory;

/** An agent with its settings, ready to train. Immutable; each training makes a fresh agent. */
public final class Trainer {
    private final Recipe recipe;

    private Trainer(Recipe recipe) {
        this.recipe = recipe;
    }

    /** The names of the built-in agents. */
    public static List<String> agents() {
        return Algorithm.names();
    }

    /** A built-in agent. An unknown name, a misspelt setting or a value out of range is refused. */
    public static Trainer of(String agent, Settings settings) {
        return new Trainer(Recipe.of(Algorithm.named(agent), settings.values()));
    }

    /**
     * An online agent of your own, under the name that its saved policies will carry. Only a {@link TransitionAgent}
     * can run model-free.
     */
    public static Trainer of(String name, Supplier<Agent> agents, Settings settings) {
        return new Trainer(Recipe.of(
                Algorithm.own(name, (info, counts) -> new AgentAdapter(agents.get(), info, counts)),
                settings.values()));
    }

    /** The same trainer with multiplier updaters of your own, one for each limit. They must be deterministic. */
    public Trainer withUpdater(Supplier<MultiplierUpdater> updaters) {
        return new Trainer(recipe.withUpdater(() -> updaters.get()::update));
    }

    /** Returns this trainer with a network of your own. PPO builds the network twice, as actor and as critic. */
    public Trainer withNetwork(NetworkFactory network) {
        return new Trainer(recipe.withNetwork(network));
    }

    public String name() {
        return recipe.algorithm().name();
    }

    /** Whether the agent trains from a log instead of an environment. */
    public boolean isOffline() {
        return recipe.algorithm().offline();
    }

    /** Lists every setting of the requested learner, model-free or model-based, with its current value. */
    public List<Setting> settings() {
        return recipe.asked().settings().stream()
                .map(setting -> new Setting(setting.name(), setting.value(), setting.help()))
                .toList();
    }

    /** Refuses a problem that is too large for this agent or does not suit its settings, before any work is done. */
    public void check(Problem problem) {
        recipe.check(problem);
        IdleSettings.refuse(IdleSettings.ruledOut(recipe.asked(), problem));
        IdleSettings.refuse(IdleSettings.ofOtherLevel(recipe, recipe.asked()));
    }

    /** Trains without saving anything. */
    public TrainingResult train(Environment environment, TrainingListener listener) {
        return new Training(recipe, null, listener).online(environment);
    }

    public TrainingResult train(Environment environment, RunFolder folder, TrainingListener listener) {
        return new Training(recipe, folder.files(), listener).online(environment);
    }

    /** Trains from a transmission log without saving anything. */
    public TrainingResult train(Problem problem, LogSummary log, TrainingListener listener) {
        return new Training(recipe, null, listener).offline(problem, log.counts());
    }

    public TrainingResult train(Problem problem, LogSummary log, RunFolder folder, TrainingListener listener) {
        return new Training(recipe, folder.files(), listener).offline(problem, log.counts());
    }
}
