package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.tables.TableReader;
import org.nomarl.experiments.internal.study.StudyFile;

class StudiesTest {
    private static final String STUDY = """
    scenario: paper
    vary:
      maxOutage: [0.1, 0.2]
      users.2.gainDb: [-60, -65]
    methods: [optimal, q-learning, {method: dqn, settings: {updates: 40}}]
    settings: {steps: 2e4, rounds: [5, 10]}
    seeds: 2
    """;

    @TempDir
    Path folder;

    private Node sweep(String study, String out, Object... flags) throws IOException {
        return Cli.json(Stream.concat(
                        Stream.of(
                                "sweep",
                                Files.writeString(folder.resolve("study.yaml"), study),
                                "--out",
                                folder.resolve(out)),
                        Arrays.stream(flags))
                .toArray());
    }

    private List<String> column(String out, String name) {
        List<String> cells = new ArrayList<>();
        try (InputFile input = InputFile.open(folder.resolve(out).resolve("results.csv"))) {
            TableReader table = TableReader.of(input, List.of(name));
            while (table.next()) {
                cells.add(table.cell(table.column(name)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return cells;
    }

    @Test
    void oneThreadAndManyGiveTheSameRows() throws IOException {
        assertThat(sweep(STUDY, "one", "--threads", 1).get("rows").integer()).isEqualTo(4 * (1 + 4 + 4));
        sweep(STUDY, "many", "--threads", 4);
        assertThat(folder.resolve("many/results.csv")).hasSameBinaryContentAs(folder.resolve("one/results.csv"));
        assertThat(column("one", "status")).containsOnly("done");
        assertThat(column("one", "users.2.gainDb")).containsOnly("-60", "-65");
        assertThat(Double.parseDouble(column("one", "optimum").get(0))).isCloseTo(9.029479517, within(1e-6));
    }

    @Test
    void finishedJobsAreKeptAndChangedOnesAreNot() throws IOException {
        String study = "scenario: road.json\nmethods: [optimal, q-learning]\nsettings: {steps: 1e4}\nseeds: 2\n";
        Cli.scenario(
                folder.resolve("road.json"),
                "road",
                "\"model\": \"rayleigh\"",
                "\"model\": \"empirical\", \"file\": \"snr.csv\", \"column\": \"snr\"");
        Files.writeString(folder.resolve("snr.csv"), "snr\n-20\n0\n5\n");
        assertThat(sweep(study, "out").get("reused").integer()).isZero();
        assertThat(sweep(study.replace("seeds: 2", "seeds: 3"), "out")
                        .get("reused")
                        .integer())
                .isEqualTo(3);
        assertThat(sweep(study.replace("1e4", "2e4"), "out").get("reused").integer())
                .isEqualTo(1);
        Files.writeString(folder.resolve("snr.csv"), "snr\n-21\n0\n5\n");
        assertThat(sweep(study, "out").get("reused").integer()).isZero();
    }

    @Test
    void aFailedJobIsRecordedAndTheOthersFinish() throws IOException {
        assertThat(sweep(
                                "scenario: platoon\nvary: {reliableUsers: [1, 12]}\nmethods: [optimal, heuristic]\nepisodes: 100\n",
                                "out")
                        .get("failed")
                        .integer())
                .isEqualTo(1);
        assertThat(column("out", "status")).containsExactly("done", "done", "failed", "done");
        assertThat(column("out", "error").get(2)).contains("use DQN");
    }

    @Test
    void eachPlacementIsTheSameForEveryMethod() throws IOException {
        sweep(
                "scenario: road\nplacements: {count: 3, nearestMeters: 20, farthestMeters: 90}\nmethods: [optimal, bisection]\n",
                "out");
        assertThat(column("out", "placement")).containsExactly("1", "1", "2", "2", "3", "3");
        assertThat(Set.copyOf(column("out", "optimum"))).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "maxOutage|maxOutag|did you mean 'maxOutage'",
                "[0.1, 0.2]|[0.1, 20]|percentage",
                "[5, 10]|[]|empty",
                "rounds|round|did you mean 'rounds'",
                "q-learning|qlearn|unknown method",
                "seeds: 2|seeds: 90000|above the limit"
            })
    void aMistakeIsRefusedBeforeAnyJobRuns(String from, String to, String cause) throws IOException {
        Cli.run(
                        "sweep",
                        Files.writeString(folder.resolve("study.yaml"), STUDY.replace(from, to)),
                        "--out",
                        folder.resolve("out"))
                .assertRefused("study.yaml", "line ", cause);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
{gainDb: [-70, -50]}, placements: 2 | give the same scenario
{pathLoss.exponent: [2, 3]}         | give the same scenario
{users.3.gainDb: [-60]}             | there is no user 3
{fading.m: [1, 2]}                  | set 'model'
""")
    void aFieldThatCannotVaryIsRefused(String vary, String cause) throws IOException {
        Path study = Files.writeString(
                folder.resolve("study.yaml"), "{scenario: road, methods: optimal, vary: " + vary + "}");
        Cli.run("sweep", study, "--out", folder.resolve("out")).assertRefused("study.yaml", cause);
    }

    @Test
    void oneUsersFieldWinsOverEveryUsers() throws IOException {
        Path study = Files.writeString(
                folder.resolve("study.yaml"),
                "{scenario: road, methods: optimal, vary: {users.2.gainDb: [-70, -60], distanceMeters: [30, 60]}}");
        assertThat(Cli.json("sweep", study, "--out", folder.resolve("out"))
                        .get("jobs")
                        .integer())
                .isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource({"limit-sweep, 65", "ablation, 85", "user-sweep, 32", "load-sweep, 30"})
    void theShippedStudiesAreValid(String name, int rows) {
        assertThat(StudyFile.read(Path.of("../examples/" + name + ".yaml"), warning -> fail(warning))
                        .rows())
                .hasSize(rows);
    }
}
