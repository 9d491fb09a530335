package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.models.SavedPolicy;

class RunFolderTest {
    private static final String SCENARIO = Trials.PAPER.toJson();

    @TempDir
    Path folder;

    private static Trainer trainer(String agent, String change) {
        Settings settings = Trials.settings(
                "steps",
                40_000,
                "rounds",
                8,
                "checkpointSeconds",
                0,
                change.split("=", -1)[0],
                change.split("=", -1)[1]);
        return Trainer.of(
                agent, agent.equals("dqn") ? settings.with("updates", 200).with("replaySize", 3000) : settings);
    }

    private static void run(Trainer trainer, RunFolder run, double stopAt) {
        trainer.train(new NomaEnvironment(Trials.PAPER), run, Trials.stoppingAt(stopAt));
    }

    @ParameterizedTest
    @CsvSource({
        "q-learning, seed=2",
        "q-learning, updater=pid",
        "q-learning, textbook=true",
        "q-learning, memory=1",
        "dqn, seed=2",
        "dqn, textbook=true",
        "dqn, memory=1",
        "q-learning, blackBox=true",
        "dqn, blackBox=true",
        "ppo, blackBox=true",
        "ppo, replayedSteps=60000"
    })
    void aRunStoppedAnywhereEndsWithTheSameBytes(String agent, String change) {
        Trainer trainer = trainer(agent, change);
        run(trainer, RunFolder.create(folder.resolve("whole"), SCENARIO), 2);
        RunFolder broken = RunFolder.resume(folder.resolve("broken"), SCENARIO);
        for (double stopAt : new double[] {0, 0.2, 0.45, 0.6, 0.8}) {
            assertThatThrownBy(() -> run(trainer, broken, stopAt)).hasMessage("stopped");
        }
        run(trainer, broken, 2);
        for (String name : List.of("policy.json", "curve.csv", "result.json", "run.json", "checkpoint.bin")) {
            assertThat(folder.resolve("broken").resolve(name))
                    .hasSameBinaryContentAs(folder.resolve("whole").resolve(name));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"q-learning", "dqn"})
    void theSeedAloneDecidesTheRun(String agent) throws IOException {
        run(trainer(agent, "seed=5"), RunFolder.create(folder.resolve("first"), SCENARIO), 2);
        run(trainer(agent, "seed=5"), RunFolder.create(folder.resolve("again"), SCENARIO), 2);
        run(trainer(agent, "seed=6"), RunFolder.create(folder.resolve("other"), SCENARIO), 2);
        assertThat(folder.resolve("again/policy.json")).hasSameBinaryContentAs(folder.resolve("first/policy.json"));
        assertThat(Files.readString(folder.resolve("other/curve.csv")))
                .startsWith("steps,throughput,outage_1,lambda_1,loss")
                .isNotEqualTo(Files.readString(folder.resolve("first/curve.csv")));
    }

    @Test
    void aRunIsNeverOverwrittenOrContinuedDifferentlyUnasked() throws IOException {
        run(trainer("q-learning", "seed=1"), RunFolder.create(folder, SCENARIO), 2);
        String policy = Files.readString(folder.resolve("policy.json"));
        Trainer other = trainer("q-learning", "seed=2");
        assertThatThrownBy(() -> run(other, RunFolder.create(folder, SCENARIO), 2))
                .hasMessageContaining("already holds a run");
        assertThatThrownBy(() -> run(
                        other,
                        RunFolder.resume(
                                folder, Trials.PAPER.withMaxOutages(0.2).toJson()),
                        2))
                .hasMessageContainingAll("seed was 1", "scenario has changed");
        assertThat(Files.readString(folder.resolve("policy.json"))).isEqualTo(policy);
        run(other, RunFolder.overwrite(folder, SCENARIO), 2);
        assertThat(SavedPolicy.read(folder.resolve("policy.json")).seed()).isEqualTo(2);
    }

    @Test
    void aDamagedCheckpointIsRefused() throws IOException {
        run(trainer("q-learning", "seed=1"), RunFolder.create(folder, SCENARIO), 2);
        byte[] bytes = Files.readAllBytes(folder.resolve("checkpoint.bin"));
        bytes[bytes.length / 2]++;
        Files.write(folder.resolve("checkpoint.bin"), bytes);
        assertThatThrownBy(() -> run(trainer("q-learning", "seed=1"), RunFolder.resume(folder, SCENARIO), 2))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("checkpoint.bin", "checksum");
    }

    @Test
    void aLossThatIsNotANumberStopsTheRunAtItsLastGoodCheckpoint() {
        assertThatThrownBy(() -> run(trainer("dqn", "learningRate=1e30"), RunFolder.create(folder, SCENARIO), 2))
                .isInstanceOf(DivergenceException.class)
                .hasMessageContainingAll("the loss became", "checkpoint.bin");
        assertThat(folder.resolve("checkpoint.bin")).exists();
        assertThat(folder.resolve("policy.json")).doesNotExist();
    }
}
