package org.nomarl.agents.internal.run;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Agent;
import org.nomarl.agents.Task;
import org.nomarl.agents.internal.deep.DqnSettings;
import org.nomarl.agents.internal.deep.PpoSettings;
import org.nomarl.agents.internal.deep.SharingDqnSettings;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.agents.internal.tabular.QLearningSettings;
import org.nomarl.agents.internal.tabular.SharingQSettings;
import org.nomarl.env.Checks;
import org.nomarl.models.NetworkFactory;

/**
 * A kind of agent: how it reads its settings at either level, and how it is made.
 *
 * @param tabular whether it needs a table of the states
 * @param blackBoxSteps its default budget as a black box
 */
public record Algorithm(
        String name, boolean offline, boolean tabular, long blackBoxSteps, Function<SettingsReader, Maker> reading) {
    /** Makes an agent that is ready for its first round. */
    public interface Maker {
        Agent make(Briefing briefing, @Nullable NetworkFactory own);
    }

    private static final long NETWORK_STEPS = 5_000_000;
    private static final long TABLE_STEPS = 50_000_000;
    private static final String PPO = "ppo";
    private static final List<Algorithm> BUILT_IN = List.of(
            new Algorithm(
                    "q-learning",
                    false,
                    true,
                    TABLE_STEPS,
                    reader -> table(
                            reader.isBlackBox()
                                    ? QLearningSettings.read(reader)::newAgent
                                    : SharingQSettings.read(reader, false)::newAgent)),
            new Algorithm(
                    "dqn",
                    false,
                    false,
                    NETWORK_STEPS,
                    reader -> reader.isBlackBox()
                            ? DqnSettings.read(reader)::newAgent
                            : SharingDqnSettings.read(reader, false)::newAgent),
            new Algorithm(PPO, false, false, NETWORK_STEPS, reader -> PpoSettings.read(reader)::newAgent),
            new Algorithm("fqi", true, true, 0, reader -> table(SharingQSettings.read(reader, true)::newAgent)),
            new Algorithm("cql", true, false, 0, reader -> SharingDqnSettings.read(reader, true)::newAgent));

    private static Maker table(Function<Briefing, Agent> agents) {
        return (briefing, own) -> agents.apply(briefing);
    }

    public static List<String> names() {
        return BUILT_IN.stream().map(Algorithm::name).toList();
    }

    public static Algorithm named(String typed) {
        return BUILT_IN.get(names().indexOf(Checks.oneOf("agent", typed, names())));
    }

    public static Algorithm own(String name, Supplier<Agent> agents, Function<Briefing, Task> tasks) {
        return new Algorithm(name, false, false, NETWORK_STEPS, reader -> (briefing, own) -> {
            Agent agent = agents.get();
            try {
                agent.start(tasks.apply(briefing));
            } catch (RuntimeException e) {
                agent.close();
                throw e;
            }
            return agent;
        });
    }

    boolean hasNetwork() {
        return BUILT_IN.contains(this) && !tabular;
    }

    /** Whether it learns from whole episodes of its latest policy only, so that sharing must replay such episodes. */
    boolean isOnPolicy() {
        return BUILT_IN.contains(this) && name.equals(PPO);
    }
}
