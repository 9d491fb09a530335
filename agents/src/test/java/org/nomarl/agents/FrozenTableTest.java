package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.modelfree.DecomposedLearner;
import org.nomarl.agents.internal.modelfree.QLearning;
import org.nomarl.agents.internal.modelfree.QLearningSettings;
import org.nomarl.agents.internal.run.Algorithm;
import org.nomarl.agents.internal.run.Recipe;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.models.Score;

/** The search for multipliers, the mixing and the confirmation must not do a table's work for it. */
class FrozenTableTest {
    private static final Scenario ROAD = Trials.ROAD.withMaxOutages(0.1);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTableThatSeesNoSlotFailsWhatTheTrainedOnePasses(boolean decomposed) {
        assertThat(packetsWithinTheLimit(decomposed, false)).isGreaterThan(12.5);
        assertThat(packetsWithinTheLimit(decomposed, true)).isLessThan(5);
    }

    private static double packetsWithinTheLimit(boolean decomposed, boolean frozen) {
        Algorithm algorithm = new Algorithm("table", false, true, 1_000_000, reader -> {
            QLearningSettings settings = QLearningSettings.read(reader);
            return (info, counts) -> table(info, settings, decomposed, frozen);
        });
        TrainingResult result = new Training(
                        Recipe.of(algorithm, Documents.parse("settings", "{modelFree: true, rounds: 40}")),
                        null,
                        TrainingListener.silent())
                .online(new NomaEnvironment(ROAD));
        Score exact = Trials.exactly(ROAD, result.policy());
        return exact.keepsLimits(ROAD.problem()) ? exact.throughput() : 0;
    }

    private static Learner table(LearnerInfo info, QLearningSettings settings, boolean decomposed, boolean frozen) {
        Learner table = decomposed ? DecomposedLearner.tabular(info, settings, 1) : new QLearning(info, settings);
        return !frozen
                ? table
                : (Learner) Proxy.newProxyInstance(
                        Learner.class.getClassLoader(),
                        new Class<?>[] {Learner.class},
                        (proxy, method, arguments) ->
                                method.getName().equals("observe") ? null : method.invoke(table, arguments));
    }
}
