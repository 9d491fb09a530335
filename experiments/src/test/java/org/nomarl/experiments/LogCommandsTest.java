package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Node;

/** Logs and policy tables as people have them, and what the commands say of them. */
class LogCommandsTest {
    @TempDir
    Path folder;

    private Path scenario;
    private List<String> rows;

    @BeforeEach
    void readTheCleanLog() throws IOException {
        scenario = Fixtures.FOLDER.resolve("scenario.json");
        rows = Files.readAllLines(Fixtures.FOLDER.resolve("log.csv"));
    }

    private Node scored(Object... logs) {
        return Cli.json(Stream.concat(
                        Stream.of("evaluate", scenario, Fixtures.FOLDER.resolve("optimal.json"), "--data"),
                        Arrays.stream(logs))
                .toArray());
    }

    private static List<String> figures(Node result) {
        return Stream.concat(Stream.of(result.get("throughput")), result.get("throughputInterval").items().stream())
                .map(figure -> Numbers.fixed(figure.number(), 9))
                .toList();
    }

    private Path edited(Consumer<String[]> edit) throws IOException {
        List<String> lines = new ArrayList<>(rows.subList(0, 1));
        for (String row : rows.subList(1, rows.size())) {
            String[] cells = row.split(",", -1);
            edit.accept(cells);
            lines.add(String.join(",", cells));
        }
        return Files.write(folder.resolve("edited.csv"), lines);
    }

    private void assertReadsAsClean(Path... logs) {
        assertThat(figures(scored((Object[]) logs))).isEqualTo(figures(scored(Fixtures.FOLDER.resolve("log.csv"))));
    }

    private static String warnings(Node result) {
        return result.get("warnings").items().stream().map(Node::text).collect(Collectors.joining("\n"));
    }

    @Test
    void slotsMayCountFromZero() throws IOException {
        assertReadsAsClean(edited(cells -> cells[1] = String.valueOf(Integer.parseInt(cells[1]) - 1)));
    }

    @ParameterizedTest
    @CsvSource({"WAHR, FALSCH", "yes, no", "1.0, 0.0"})
    void acknowledgementsMayBeWords(String yes, String no) throws IOException {
        assertReadsAsClean(edited(cells -> cells[7] = cells[7].equals("1") ? yes : no));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "NaN"})
    void onlyAUserWhoWasSentNothingNeedsNoAcknowledgement(String blank) throws IOException {
        assertReadsAsClean(edited(cells -> cells[7] = cells[5].equals("0") ? blank : cells[7]));
        Cli.run(
                        "evaluate",
                        scenario,
                        Fixtures.FOLDER.resolve("optimal.json"),
                        "--data",
                        edited(cells -> cells[7] = blank))
                .assertRefused("edited.csv", "line", "ack_1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-,-,-,share,share,packets,packets,-,-", "-,-,,-,-,-,-,-,-"})
    void aRowOfUnitsIsPassedOver(String units) throws IOException {
        rows.add(1, units);
        assertReadsAsClean(Files.write(folder.resolve("units.csv"), rows));
    }

    @Test
    void aLastLineCutShortIsWarnedOf() throws IOException {
        Path log = Files.writeString(folder.resolve("cut.csv"), String.join("\n", rows) + "\n51,1,2>1,0.");
        assertReadsAsClean(log);
        assertThat(warnings(scored(log))).contains("cut.csv", "cut short");
    }

    @Test
    void severalFilesAreOneLogButNoFileCountsTwice() throws IOException {
        Path first = Files.write(folder.resolve("first.csv"), rows.subList(0, 61));
        rows.subList(1, 61).clear();
        assertReadsAsClean(first, Files.write(folder.resolve("second.csv"), rows));
        Path policy = Fixtures.FOLDER.resolve("optimal.json");
        Node twice =
                Cli.json("evaluate", scenario, policy, "--data", first, Files.copy(first, folder.resolve("twin.csv")));
        assertThat(figures(twice)).isEqualTo(figures(Cli.json("evaluate", scenario, policy, "--data", first)));
        assertThat(warnings(twice)).contains("once");
    }

    @Test
    void aTableNeedsNoComponentOrWeight() throws IOException {
        Path policy = folder.resolve("policy.json");
        Path table = folder.resolve("table.csv");
        double throughput = Cli.json("solve", "paper", "--method", "bisection", "--out", policy)
                .get("throughput")
                .number();
        Cli.json("export", "paper", policy, "--out", table);
        List<String> bare = new ArrayList<>(Files.readAllLines(table).stream()
                .map(row -> row.split(",", 3)[2])
                .toList());
        bare.add(1, "slots,packets,-,share,share,packets,packets");
        assertThat(Cli.json("evaluate", "paper", Files.write(table, bare))
                        .get("throughput")
                        .number())
                .isCloseTo(throughput, within(1e-9));
    }

    @Test
    void reportsAreLoggedInEitherFormatAndLearnedFrom() throws IOException {
        Path log = folder.resolve("log.csv");
        Path run = folder.resolve("run");
        Cli.json("collect", "cqi", "--steps", 300_000, "--out", log);
        Node trained = Cli.json(
                "train", "cqi", "--agent", "fqi", "--set", "rounds=12", "--no-share", "--data", log, "--out", run);
        Node exact = Cli.json("evaluate", "cqi", run, "--no-share");

        assertThat(warnings(trained)).isEmpty();
        assertThat(trained.get("assumption").text()).contains("reports");
        assertThat(exact.get("feasible").flag()).isTrue();
        assertThat(exact.get("throughput").number()).isGreaterThan(0.95 * 18.214);
        assertThat(Files.readAllLines(log).get(0)).contains("report_1", "report_2", "blind");
        assertThat(Stream.of("short.csv", "short.npz")
                        .map(folder::resolve)
                        .map(file -> {
                            Cli.json("collect", "cqi", "--steps", 20_000, "--out", file);
                            return figures(Cli.json("evaluate", "cqi", run, "--data", file));
                        })
                        .distinct())
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"as played", "by slot", "shuffled"})
    void memoryIsFoundInAnyOrderOfRows(String order) throws IOException {
        Path log = folder.resolve("jam.csv");
        Cli.json("collect", "jam", "--steps", 100_000, "--out", log);
        List<String> lines = Files.readAllLines(log);
        if (order.equals("by slot")) {
            lines.subList(1, lines.size()).sort(Comparator.comparing(row -> row.split(",", -1)[1]));
        } else if (order.equals("shuffled")) {
            Collections.shuffle(lines.subList(1, lines.size()), new Random(1));
        }
        Node result = Cli.run(
                        "train",
                        "road",
                        "--agent",
                        "fqi",
                        "--data",
                        Files.write(log, lines),
                        "--out",
                        folder.resolve("run"),
                        "--json")
                .result(3);
        assertThat(result.get("advice").text()).contains("cannot confirm", "correlated");
    }

    @Test
    void aShortLogSaysWhatItLacksAndCollectGathersIt() {
        Path log = folder.resolve("short.csv");
        Path more = folder.resolve("more.csv");
        Cli.json("collect", "paper", "--steps", 100_000, "--out", log);
        Node first = Cli.json("train", "paper", "--agent", "fqi", "--data", log, "--out", folder.resolve("first"));
        Node gathered = Cli.json("collect", "paper", "--needs", folder.resolve("first"), "--out", more);
        Cli.json("train", "paper", "--agent", "fqi", "--data", log, more, "--out", folder.resolve("second"));
        assertThat(warnings(first)).contains("the margin for confirmation costs", "--needs");
        assertThat(gathered.get("steps").wholeNumber())
                .isEqualTo(first.get("slotsNeeded").items().stream()
                        .mapToLong(need -> need.get("slots").wholeNumber())
                        .sum());
        assertThat(Cli.json("evaluate", "paper", folder.resolve("second"))
                        .get("throughput")
                        .number())
                .isGreaterThan(0.85 * 9.029);
    }

    @Test
    void everyResultListsItsWarnings() {
        assertThat(warnings(Cli.json(
                        "collect", "road", "--epsilon", 0.1, "--steps", 10, "--out", folder.resolve("log.csv"))))
                .contains("no effect");
        assertThat(Stream.of(
                        Cli.json("solve", "paper"),
                        Cli.json("describe", "paper"),
                        Cli.json("settings", "ppo"),
                        Cli.json("evaluate", scenario, Fixtures.FOLDER.resolve("dqn"))))
                .allMatch(result -> result.get("warnings").items().isEmpty());
        assertThat(scored(Fixtures.FOLDER.resolve("log.csv")).get("assumption").text())
                .contains("independent");
    }
}
