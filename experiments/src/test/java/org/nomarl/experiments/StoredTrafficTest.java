package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.env.log.TransmissionLog;

/** A saved policy, a policy table and a log with a queue and an age. Saved policies hold the queue's state numbers. */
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
