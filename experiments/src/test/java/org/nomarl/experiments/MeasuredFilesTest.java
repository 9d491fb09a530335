package org.nomarl.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The values are made up; each file has the shape of a public drive test or trace, or was saved by a real tool. */
class MeasuredFilesTest {
    static final Path FOLDER = Path.of("src/test/resources/measured");
    static final double THROUGHPUT = 7.6953125;
    private static final String ROWS = "12.5\n-3.25\n7.75\n18.5\n2.25\n-8.5\n9.5\n15.25\n";

    @TempDir
    Path folder;

    /** A scenario whose two users fade as this column does. */
    static Path reading(Path folder, Path file, String column) throws IOException {
        return Files.writeString(
                folder.resolve("reading.json"),
                Files.readString(FOLDER.resolve("no-header.json"))
                        .replace(
                                "no-header.txt",
                                file.toAbsolutePath().toString().replace('\\', '/'))
                        .replace("\"column\": 2", "\"column\": \"" + column + "\""));
    }

    static void assertGives(double throughput, Path scenario) {
        assertThat(Cli.json("solve", scenario).get("throughput").number()).isCloseTo(throughput, within(1e-6));
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream stream = new GZIPOutputStream(packed)) {
            stream.write(text.getBytes(UTF_8));
        }
        return packed.toByteArray();
    }

    @ParameterizedTest
    @CsvSource({
        "linear, 7.6953125",
        "aligned-blank, 7.6953125",
        "received-power, 7.6953125",
        "two-cars, 7.6953125",
        "trailing-tab, 7.6953125",
        "no-header, 7.6953125",
        "row-names, 7.6953125",
        "vector-cell, 7.6953125",
        "gapped-rows, 7.6953125",
        "tab-stops, 7.6953125",
        "wide, 7.6953125",
        "extra-tab, 7.6953125",
        "unnamed-tail, 7.6953125",
        "coefficients, 7.6953125",
        "named-db, 0.4",
        "minus-infinity, 5.954316",
        "own-level, 4.925"
    })
    void eachShapeGivesItsValue(String name, double throughput) {
        assertGives(throughput, FOLDER.resolve(name + ".json"));
    }

    @ParameterizedTest
    @CsvSource({
        "linear-unsaid, unit: linear",
        "placeholder, the value 99",
        "constant, every value is the same",
        "index, not dB"
    })
    void whatLooksWrongIsWarnedOfInTheResultToo(String name, String words) {
        Cli run = Cli.run("solve", FOLDER.resolve(name + ".json"), "--json");
        assertThat(run.err()).contains(name + ".txt", words);
        assertThat(run.out()).contains(words);
    }

    @Test
    void aColumnNamedInDbIsNotCalledLinear() {
        assertThat(Cli.run("solve", FOLDER.resolve("named-db.json")).err()).doesNotContain("linear");
    }

    @Test
    void aRowWithAGapIsNamed() {
        Cli.run("solve", FOLDER.resolve("short-rows.json")).assertRefused("short-rows.txt", "line 2");
    }

    @Test
    void describeAccountsForEveryRow() {
        assertThat(Cli.run("describe", FOLDER.resolve("two-cars.json")).out())
                .contains("two-cars.txt", "8 in other rows", "-8.5", "18.5");
    }

    @ParameterizedTest
    @CsvSource({
        "numpy-vector.npy, 1",
        "numpy-matrix.npy, 2",
        "numpy-fortran.npy, 2",
        "scipy-vectors.mat, snr",
        "scipy-matrix.mat, 2",
        "scipy-struct.mat, drive.snr",
        "scipy-version-4.mat, snr",
        "scipy-complex.mat, h",
        "scipy-complex-4.mat, h",
        "scipy-1x1x8.mat, snr",
        "numpy-1x1x8.npy, 1",
        "openpyxl-hidden-sheet.xlsx, snr",
        "openpyxl-drive.xlsx, snr",
        "openpyxl-second-sheet.xlsx, snr"
    })
    void binaryFormatsGiveWhatTextGives(String name, String column) throws IOException {
        assertGives(THROUGHPUT, reading(folder, FOLDER.resolve("saved-by").resolve(name), column));
    }

    @Test
    void logsAndTablesComeFromWorkbooksToo() {
        Path scenario = Fixtures.FOLDER.resolve("scenario.json");
        assertThat(Cli.json(
                                "evaluate",
                                scenario,
                                FOLDER.resolve("saved-by/openpyxl-table.xlsx"),
                                "--data",
                                FOLDER.resolve("saved-by/openpyxl-log.xlsx"))
                        .get("throughput")
                        .number())
                .isCloseTo(
                        Cli.json(
                                        "evaluate",
                                        scenario,
                                        Fixtures.FOLDER.resolve("table.csv"),
                                        "--data",
                                        Fixtures.FOLDER.resolve("log.csv"))
                                .get("throughput")
                                .number(),
                        within(1e-9));
    }

    @Test
    void pickledObjectsAreNeverLoaded() throws IOException {
        Cli.run("solve", reading(folder, FOLDER.resolve("saved-by/numpy-objects.npy"), "1"))
                .assertRefused("numpy-objects.npy", "numbers");
    }

    @ParameterizedTest
    @CsvSource({
        "PAR1, Parquet",
        "SQLite format 3, SQLite",
        "MATLAB 7.3 MAT-file, -v7",
        "%PDF-1.7, PDF",
        "<!DOCTYPE html><html>, web page"
    })
    void aForeignFormatIsNamed(String start, String name) throws IOException {
        Path file = Files.writeString(folder.resolve("drive.csv"), start + "\n1\n2\n");
        Cli.run("solve", reading(folder, file, "snr")).assertRefused("drive.csv", name);
        Cli.run("evaluate", "road", file).assertRefused("drive.csv", name);
    }

    @Test
    void gzipMembersAreAllReadAndDamageBetweenThemIsRefused() throws IOException {
        Path file = Files.write(folder.resolve("drive.csv.gz"), gzip("snr\n" + ROWS.substring(0, 11)));
        byte[] first = Files.readAllBytes(file);
        byte[] second = gzip(ROWS.substring(11));
        Files.write(file, second, StandardOpenOption.APPEND);
        assertGives(THROUGHPUT, reading(folder, file, "snr"));

        second[0] ^= 1;
        Files.write(Files.write(file, first), second, StandardOpenOption.APPEND);
        Cli.run("solve", reading(folder, file, "snr")).assertRefused("drive.csv.gz");
    }

    @Test
    void anArchiveThatUnpacksToSomethingHugeIsRefused() throws IOException {
        Path file = folder.resolve("bomb.csv.gz");
        byte[] member = gzip((" ".repeat(100_000) + "\n").repeat(100));
        try (OutputStream stream = Files.newOutputStream(file)) {
            stream.write(gzip("snr\n" + ROWS));
            for (int copy = 0; copy < 100; copy++) {
                stream.write(member);
            }
        }
        Cli.run("solve", reading(folder, file, "snr")).assertRefused("bomb.csv.gz", "unpacks to more than");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPipeIsReadOnceForBothUsers() throws Exception {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        Path source = Files.write(folder.resolve("source.gz"), gzip("snr\n" + ROWS));
        Process writer =
                new ProcessBuilder("sh", "-c", "cat \"$0\" > \"$1\"", source.toString(), pipe.toString()).start();
        Path scenario = reading(folder, pipe, "snr");
        org.junit.jupiter.api.Assertions.assertTimeoutPreemptively(
                Duration.ofMinutes(2), () -> assertGives(THROUGHPUT, scenario));
        assertThat(Installation.finish(writer)).isZero();
    }
}
