package org.nomarl.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.internal.Seeds;

/** Any bytes give a result or a clear refusal. {@code -Dmutations=N} runs it at length. */
class DamagedBytesTest {
    private static final int MUTATIONS = Integer.getInteger("mutations", 40);
    private static final int[] EXTREMES = {0, 1, 0x7f, 0x80, 0xff, '9', '-', '"', '<'};

    @TempDir
    Path folder;

    private static byte[] damaged(byte[] original, Random random) {
        byte[] bytes = original.clone();
        for (int changes = 1 + random.nextInt(3); changes > 0 && bytes.length > 0; changes--) {
            int at = random.nextInt(bytes.length);
            int end = Math.min(bytes.length, at + 1 + random.nextInt(6));
            switch (random.nextInt(8)) {
                case 0 -> bytes = Arrays.copyOf(bytes, at);
                case 1, 2 -> Arrays.fill(bytes, at, end, (byte) EXTREMES[random.nextInt(EXTREMES.length)]);
                case 3 -> System.arraycopy(bytes, at, bytes, random.nextInt(bytes.length - end + at + 1), end - at);
                default -> bytes[at] ^= (byte) (1 << random.nextInt(8));
            }
        }
        return bytes;
    }

    /** Checksums would stop most damage at the door, so half of it is done inside the archive. */
    private static byte[] damagedWithin(byte[] archive, Random random) throws IOException {
        ByteArrayOutputStream repacked = new ByteArrayOutputStream();
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(archive));
                ZipOutputStream out = new ZipOutputStream(repacked)) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                out.putNextEntry(new ZipEntry(entry.getName()));
                out.write(random.nextInt(4) == 0 ? damaged(in.readAllBytes(), random) : in.readAllBytes());
            }
        }
        return repacked.toByteArray();
    }

    private void check(byte[] original, Path copy, Object... command) throws IOException {
        for (int seed = 1; seed <= MUTATIONS; seed++) {
            Random random = new Random(Seeds.derive(seed));
            Files.write(
                    copy,
                    original[0] == 'P' && random.nextBoolean()
                            ? damagedWithin(original, random)
                            : damaged(original, random));
            Cli.run(command).assertDoneOrRefused("seed " + seed, "error: ");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "saved-by/numpy-matrix.npy, 2",
        "saved-by/scipy-vectors.mat, snr",
        "saved-by/scipy-struct.mat, drive.snr",
        "saved-by/openpyxl-drive.xlsx, snr",
        "aligned-blank.txt, 2",
        "vector-cell.txt, vecvalue",
        "row-names.txt, 2"
    })
    void measurements(String name, String column) throws IOException {
        Path copy = folder.resolve("copy");
        check(
                Files.readAllBytes(MeasuredFilesTest.FOLDER.resolve(name)),
                copy,
                "solve",
                MeasuredFilesTest.reading(folder, copy, column));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fixtures/v1/log.npz", "fixtures/v1/log.csv.gz", "measured/saved-by/openpyxl-log.xlsx"})
    void logs(String name) throws IOException {
        Path copy = folder.resolve("copy");
        check(
                Files.readAllBytes(Path.of("src/test/resources", name)),
                copy,
                "evaluate",
                Fixtures.FOLDER.resolve("scenario.json"),
                Fixtures.FOLDER.resolve("optimal.json"),
                "--data",
                copy);
    }

    @Test
    void floatingCarData() throws IOException {
        Path copy = folder.resolve("traffic.xml");
        Path scenario = Files.writeString(folder.resolve("traffic.yaml"), """
                {slots: 2, slotSeconds: 1e-3, bandwidthHz: 1e6, powerDbm: 30, powerSplits: [[1]],
                 mobility: {file: traffic.xml, accessPoint: {x: 0, y: 10}, radiusMeters: 500},
                 users: [{kind: throughput, noiseDbm: -70, packetBits: 1500, rates: [1]}]}
                """);
        byte[] cars = """
                <fcd-export><timestep time="0.00"><vehicle id="a" x="5.10" y="-1.60"/></timestep>
                <timestep time="1.00"><vehicle id="a" x="25.3" y="-1.60"/><vehicle id="b" x="5" y="2"/></timestep></fcd-export>
                """.getBytes(UTF_8);
        Files.write(copy, cars);
        Cli.json("describe", scenario);
        check(cars, copy, "collect", scenario, "--steps", 4, "--out", folder.resolve("log.csv"), "--overwrite");
    }
}
