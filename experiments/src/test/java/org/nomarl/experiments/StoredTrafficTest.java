package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.env.log.TransmissionLog;

/** Saved policies, stopped runs, a policy table and a log with a queue and an age. Saved policies hold the queue's state numbers. */
class StoredTrafficTest {
    private static final Path FOLDER = Fixtures.FOLDER.resolveSibling("v4").resolve("traffic");
    private static final Path SCENARIO = FOLDER.resolve("scenario.yaml");

    @ParameterizedTest
    @ValueSource(strings = {"policy.json", "table.csv"})
    void theStoredOptimumIsStillTheOptimum(String file) {
        Node score = Cli.json("evaluate", SCENARIO, FOLDER.resolve(file));

        assertThat(score.get("feasible").flag()).isTrue();
        assertThat(score.get("objective").number())
                .isCloseTo(Cli.json("solve", SCENARIO).get("objective").number(), within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({
        "traffic/scenario.yaml, dqn-per-user, 15.717691928515883",
        "traffic/scenario.yaml, ppo-per-user, 15.63973490752906",
        "traffic/scenario.yaml, planner-per-user, 15.775994880220434",
        "policies/twin-floors.json, tie-break, 44.825390510786"
    })
    void aPolicyThatIsSplitByUserPlaysAsItDid(String scenario, String name, double throughput) {
        StoredFormatsTest.assertThroughput(
                throughput,
                "evaluate",
                FOLDER.resolveSibling(scenario),
                FOLDER.resolveSibling("policies/" + name + ".json"));
    }

    /** The bars lie 3% under what the run reached when it was not stopped. */
    @ParameterizedTest
    @CsvSource({"q-learning-per-user, 15.26", "dqn-per-user, 15.24", "ppo-per-user, 15.17", "dqn, 13.82", "ppo, 15.16"})
    void aStoppedModelFreeRunFinishesWell(String name, double least, @TempDir Path run) throws IOException {
        Fixtures.copy(FOLDER.resolveSibling("stopped/" + name), run);

        StoredFormatsTest.assertFinishesWell(SCENARIO, run, least);
    }

    @Test
    void aLogKeepsItsArrivals() {
        List<LoggedSlot> slots = new ArrayList<>();
        TransmissionLog.read(FOLDER.resolve("log.csv"), Scenarios.loadProblem(SCENARIO.toString()), slots::add);

        assertThat(slots)
                .hasSize(16)
                .allMatch(slot -> slot.arrived().size() == 1)
                .anyMatch(slot -> slot.arrivals()[0] > 0);
    }
}
