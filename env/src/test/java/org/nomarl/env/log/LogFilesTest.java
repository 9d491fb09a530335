package org.nomarl.env.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.nomarl.env.Action;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.SavedAs;
import org.nomarl.env.channel.Scenarios;

class LogFilesTest {
    private static final Problem PROBLEM = Scenarios.example("paper").problem();
    private static final int BOLD =
            PROBLEM.actions().indexOf(new Action(List.of(1, 0), List.of(0.1, 0.9), List.of(4, 2)));
    private static final int SAFE =
            PROBLEM.actions().indexOf(new Action(List.of(0, 1), List.of(0.7, 0.3), List.of(1, 3)));
    private static final List<LoggedSlot> SLOTS = List.of(new LoggedSlot(1, 1, BOLD, 1), new LoggedSlot(1, 2, SAFE, 3));
    private static final String CLEAN = """
    episode,slot,order,power_1,power_2,rate_1,rate_2,ack_1,ack_2
    1,1,2>1,0.1,0.9,4,2,1,0
    1,2,1>2,0.7,0.3,1,3,1,1
    """;

    @TempDir
    Path folder;

    private static List<LoggedSlot> read(Path file) {
        List<LoggedSlot> slots = new ArrayList<>();
        TransmissionLog.read(file, PROBLEM, slots::add);
        return slots;
    }

    @Test
    void aLogIsWrittenAsDocumentedAndReadsBackGzippedToo() throws IOException {
        TransmissionLog.write(folder.resolve("log.csv"), PROBLEM, SLOTS);
        TransmissionLog.write(folder.resolve("log.csv.gz"), PROBLEM, SLOTS);
        assertThat(Files.readString(folder.resolve("log.csv")))
                .isEqualTo(CLEAN.replace("\n", ",1\n").replace("ack_2,1", "ack_2,blind"));
        assertThat(read(folder.resolve("log.csv.gz"))).isEqualTo(SLOTS);
    }

    @ParameterizedTest
    @EnumSource(SavedAs.class)
    void anyEncodingReadsTheSame(SavedAs way) throws IOException {
        assertThat(read(way.write(folder.resolve("log.csv"), "Fahrt in Köln\n" + CLEAN)))
                .isEqualTo(SLOTS);
    }

    static List<String> otherPrograms() {
        return List.of(
                CLEAN.replace(',', ';').replace('.', ','),
                CLEAN.replace(',', '\t'),
                CLEAN.replace("\n", "\n\n"),
                CLEAN.replaceAll("[^,\\n]+", " \"$0\""),
                CLEAN.toUpperCase(Locale.ROOT).replace(",", " , "),
                """
    ack_2,ack_1,note,rate_2,rate_1,power_2,power_1,order,slot,episode
    false,True,"a, b",2.0,4,0.90,0.10,2 > 1,1,7
    true,true,,3,1,0.30000001,0.7,1>2,2,7
    """);
    }

    @ParameterizedTest
    @MethodSource("otherPrograms")
    void anotherProgramsLogReadsTheSame(String text) throws IOException {
        assertThat(read(Files.writeString(folder.resolve("log.csv"), text))).isEqualTo(SLOTS);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0.7,0.3|0.6,0.4|power split",
                "0.3,1,3|0.3,1,9|rate 9",
                "3,1,1|3,maybe,1|ack_1",
                "1,2,1>2|1,5,1>2|slot",
                "2,1>2|2,1>1|order"
            })
    void aBadRowIsRefusedWithItsLine(String from, String to, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("log.csv"), CLEAN.replace(from, to));
        assertThatThrownBy(() -> read(file))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("log.csv", "line 3", cause);
    }

    @Test
    void npzHoldsTheD4rlArraysWithTheActionTableBeside() throws IOException {
        Path table = NpzLog.write(folder.resolve("log.npz"), PROBLEM, SLOTS, 2);
        assertThat(Files.readAllLines(table)).hasSize(401).contains(BOLD + ",2>1,0.1,0.9,4,2");
        try (ZipFile zip = new ZipFile(folder.resolve("log.npz").toFile())) {
            assertThat(zip.stream().map(ZipEntry::getName))
                    .containsExactlyInAnyOrder(
                            "observations.npy",
                            "actions.npy",
                            "rewards.npy",
                            "next_observations.npy",
                            "terminals.npy",
                            "timeouts.npy",
                            "costs.npy",
                            "acks.npy",
                            "blind.npy");
            byte[] next =
                    zip.getInputStream(zip.getEntry("next_observations.npy")).readAllBytes();
            float[] values = new float[4];
            ByteBuffer.wrap(next, 128, 16)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asFloatBuffer()
                    .get(values);
            assertThat(new String(next, 10, 100, UTF_8)).contains("'<f4'", "(2, 2)");
            assertThat(values).containsExactly(3, 9, 2, 8);
            assertThat(zip.getInputStream(zip.getEntry("timeouts.npy")).readAllBytes())
                    .endsWith(0, 1);
        }
    }
}
