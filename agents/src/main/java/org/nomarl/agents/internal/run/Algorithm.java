package org.nomarl.agents.internal.run;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.nomarl.agents.internal.blackbox.Dqn;
import org.nomarl.agents.internal.blackbox.Ppo;
import org.nomarl.agents.internal.blackbox.PpoSettings;
import org.nomarl.agents.internal.blackbox.QLearning;
import org.nomarl.agents.internal.blackbox.QLearningSettings;
import org.nomarl.agents.internal.learner.Briefing;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.agents.internal.shared.AckCounts;
import org.nomarl.agents.internal.shared.Exploration;
import org.nomarl.agents.internal.shared.PerUserLearner;
import org.nomarl.agents.internal.shared.Planner;
import org.nomarl.agents.internal.shared.SharedDqn;
import org.nomarl.agents.internal.shared.SharedDqnSettings;
import org.nomarl.agents.internal.shared.UserDqn;
import org.nomarl.agents.internal.shared.UserPpo;
import org.nomarl.env.Checks;

/**
 * A kind of agent: how it reads its settings at either level, and how it is made.
 *
 * @param tabular whether it needs a table of the states
 * @param blackBoxSteps its default budget as a black box
 */
public record Algorithm(
        String name, boolean offline, boolean tabular, long blackBoxSteps, Function<SettingsReader, Maker> reading) {
    /** Makes a learner that is ready for its first round. Those of {@code blackbox} are never handed the counts. */
    public interface Maker {
        Learner make(Briefing briefing, AckCounts counts);
    }

    private static final long NETWORK_STEPS = 5_000_000;
    private static final long TABLE_STEPS = 50_000_000;

    static final Algorithm Q_LEARNING = new Algorithm(
            "q-learning",
            false,
            true,
            TABLE_STEPS,
            reader -> reader.isBlackBox()
                    ? blackBox(QLearningSettings.read(reader), QLearning::new)
                    : Planner.read(reader)::apply);
    static final Algorithm DQN = new Algorithm(
            "dqn",
            false,
            false,
            NETWORK_STEPS,
            reader -> reader.isBlackBox()
                    ? blackBox(Dqn.Setup.read(reader), Dqn::new)
                    : sharedDqn(SharedDqnSettings.read(reader, false)));
    static final Algorithm PPO = new Algorithm(
            "ppo",
            false,
            false,
            NETWORK_STEPS,
            reader -> ppo(PpoSettings.read(reader), reader.isBlackBox() ? 0 : OnlineSettings.replayedSteps(reader)));

    private static final List<Algorithm> BUILT_IN = List.of(
            Q_LEARNING,
            DQN,
            PPO,
            new Algorithm("fqi", true, true, 0, reader -> planner(Exploration.read(reader, true))),
            new Algorithm("cql", true, false, 0, reader -> sharedDqn(SharedDqnSettings.read(reader, true))));

    private static <S> Maker blackBox(S settings, BiFunction<Briefing, S, Learner> learners) {
        return (briefing, counts) -> learners.apply(briefing, settings);
    }

    private static Maker sharedDqn(SharedDqnSettings settings) {
        return (briefing, counts) -> counts.contexts().isPooled()
                ? new PerUserLearner(briefing, counts, settings.exploration(), new UserDqn(briefing, counts, settings))
                : new SharedDqn(briefing, counts, settings);
    }

    private static Maker ppo(PpoSettings settings, long replayedSteps) {
        return (briefing, counts) -> counts.contexts().isPooled()
                ? new PerUserLearner(
                        briefing, counts, Exploration.USUAL, new UserPpo(briefing, counts, settings, replayedSteps))
                : new Ppo(briefing, settings);
    }

    private static Maker planner(Exploration exploration) {
        return (briefing, counts) -> Planner.of(briefing, counts, exploration);
    }

    public static List<String> names() {
        return BUILT_IN.stream().map(Algorithm::name).toList();
    }

    public static Algorithm named(String typed) {
        return BUILT_IN.get(names().indexOf(Checks.oneOf("agent", typed, names())));
    }

    public static Algorithm own(String name, Maker maker) {
        return new Algorithm(name, false, false, NETWORK_STEPS, reader -> maker);
    }

    boolean isBuiltIn() {
        return BUILT_IN.contains(this);
    }

    boolean hasNetwork() {
        return BUILT_IN.contains(this) && !tabular;
    }

    /** Whether it learns from whole episodes of its latest policy only, so that sharing must replay such episodes. */
    boolean isOnPolicy() {
        return equals(PPO);
    }
}
