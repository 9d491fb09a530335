package org.nomarl.agents.internal.run;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.agents.internal.modelbased.Binning;
import org.nomarl.agents.internal.modelbased.Exploration;
import org.nomarl.agents.internal.modelbased.ModelBasedDqn;
import org.nomarl.agents.internal.modelbased.ModelBasedDqnSettings;
import org.nomarl.agents.internal.modelbased.PerUserLearner;
import org.nomarl.agents.internal.modelbased.Planner;
import org.nomarl.agents.internal.modelbased.UserDqn;
import org.nomarl.agents.internal.modelbased.UserPpo;
import org.nomarl.agents.internal.modelfree.DecomposedLearner;
import org.nomarl.agents.internal.modelfree.Dqn;
import org.nomarl.agents.internal.modelfree.Ppo;
import org.nomarl.agents.internal.modelfree.PpoSettings;
import org.nomarl.agents.internal.modelfree.QLearning;
import org.nomarl.agents.internal.modelfree.QLearningSettings;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;

/**
 * A kind of agent: how it reads its model-free or model-based settings, and how it makes its learner.
 *
 * @param tabular whether the agent needs a table of the states
 * @param modelFreeSteps the default budget of a model-free run, in slots
 */
public record Algorithm(
        String name, boolean offline, boolean tabular, long modelFreeSteps, Function<SettingsReader, Maker> reading) {
    /** Makes a learner that is ready for its first round. Built-in model-free learners never receive the counts. */
    public interface Maker {
        Learner make(LearnerInfo info, AckCounts counts);
    }

    private static final long NETWORK_STEPS = 5_000_000;
    private static final long TABLE_STEPS = 50_000_000;

    static final Algorithm Q_LEARNING = new Algorithm(
            "q-learning",
            false,
            true,
            TABLE_STEPS,
            reader -> reader.isModelFree()
                    ? modelFree(
                            QLearningSettings.read(reader),
                            (info, settings) -> info.perUser()
                                    ? DecomposedLearner.tabular(info, settings, perUserBins(info, settings.bins()))
                                    : new QLearning(info, settings))
                    : Planner.read(reader)::apply);
    static final Algorithm DQN = new Algorithm(
            "dqn",
            false,
            false,
            NETWORK_STEPS,
            reader -> reader.isModelFree()
                    ? modelFree(
                            Dqn.Setup.read(reader),
                            (info, setup) -> info.perUser()
                                    ? DecomposedLearner.deep(info, setup, perUserBins(info, 0))
                                    : new Dqn(info, setup))
                    : modelBasedDqn(ModelBasedDqnSettings.read(reader, false)));
    static final Algorithm PPO = new Algorithm(
            "ppo",
            false,
            false,
            NETWORK_STEPS,
            reader -> reader.isModelFree()
                    ? modelFree(
                            PpoSettings.read(reader),
                            (info, settings) -> info.perUser()
                                    ? DecomposedLearner.actorCritic(info, settings, perUserBins(info, 0))
                                    : new Ppo(info, settings))
                    : modelBasedPpo(PpoSettings.read(reader), OnlineSettings.replayedSteps(reader)));

    /** Always model-based. It is read as model-free, and then refuses, only if the environment rules out a model. */
    private static final Algorithm PLANNER = new Algorithm(
            "planner",
            false,
            true,
            TABLE_STEPS,
            reader -> reader.isModelFree()
                    ? (info, counts) -> {
                        throw new InvalidInputException(
                                "planner needs a counted model, which this environment rules out; use q-learning, dqn or ppo");
                    }
                    : planner(Exploration.read(reader, false)));

    private static final List<Algorithm> BUILT_IN = List.of(
            Q_LEARNING,
            DQN,
            PPO,
            PLANNER,
            new Algorithm("fqi", true, true, 0, reader -> planner(Exploration.read(reader, true))),
            new Algorithm("cql", true, false, 0, reader -> modelBasedDqn(ModelBasedDqnSettings.read(reader, true))));

    private static <S> Maker modelFree(S settings, BiFunction<LearnerInfo, S, Learner> learners) {
        return (info, counts) -> learners.apply(info, settings);
    }

    private static int perUserBins(LearnerInfo info, int asked) {
        return Binning.perUser(info.problem(), asked).intervals();
    }

    private static Maker modelBasedDqn(ModelBasedDqnSettings settings) {
        return (info, counts) -> info.perUser()
                ? new PerUserLearner(info, counts, settings.exploration(), new UserDqn(info, counts, settings))
                : new ModelBasedDqn(info, counts, settings);
    }

    private static Maker modelBasedPpo(PpoSettings settings, long replayedSteps) {
        return (info, counts) -> info.perUser()
                ? new PerUserLearner(
                        info, counts, Exploration.USUAL, new UserPpo(info, counts, settings, replayedSteps))
                : new Ppo(info, settings);
    }

    private static Maker planner(Exploration exploration) {
        return (info, counts) -> Planner.of(info, counts, exploration);
    }

    public static List<String> names() {
        return BUILT_IN.stream().map(Algorithm::name).toList();
    }

    public static Algorithm named(String typed) {
        return BUILT_IN.get(names().indexOf(Checks.oneOf("agent", typed, names())));
    }

    public static Algorithm own(String name, Maker factory) {
        return new Algorithm(name, false, false, NETWORK_STEPS, reader -> factory);
    }

    boolean canBeModelFree() {
        return !offline && !equals(PLANNER);
    }

    boolean isBuiltIn() {
        return BUILT_IN.contains(this);
    }

    boolean hasNetwork() {
        return BUILT_IN.contains(this) && !tabular;
    }

    /** Whether the agent is on-policy, so that a model-based run must simulate whole episodes from the model. */
    boolean isOnPolicy() {
        return equals(PPO);
    }
}
