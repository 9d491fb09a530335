package org.nomarl.env.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.SavedAs;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.files.TextFiles;

/** The XML file was written by SUMO 1.15, for two flows of cars on a grid of 300 m by 100 m. */
class MobilityTest {
    private static final Path WRITTEN_BY_SUMO = Path.of("src/test/resources/traffic.xml.gz");

    @TempDir
    Path folder;

    private static String xml() throws IOException {
        try (InputFile input = InputFile.open(WRITTEN_BY_SUMO)) {
            return TextFiles.read(input, 1 << 20);
        }
    }

    /** The rows of SUMO's own conversion to CSV, with positions changed by the function. */
    private Path table(String header, Function<double[], String> position) throws IOException {
        StringBuilder text = new StringBuilder(header + "\n");
        String time = "";
        for (Matcher found = Pattern.compile("time=\"([\\d.]+)\"|<vehicle id=\"(.*?)\" x=\"(.*?)\" y=\"(.*?)\"")
                        .matcher(xml());
                found.find(); ) {
            time = found.group(1) == null ? time : found.group(1);
            text.append(time + ";"
                    + (found.group(1) != null
                            ? ";;"
                            : found.group(2) + ";"
                                    + position.apply(new double[] {
                                        Double.parseDouble(found.group(3)), Double.parseDouble(found.group(4))
                                    }))
                    + "\n");
        }
        return Files.writeString(folder.resolve("traffic.csv"), text);
    }

    @Test
    void everyFormOfTheFileGivesTheSameTraffic() throws IOException {
        Mobility zipped = Mobility.read(WRITTEN_BY_SUMO, 150, 50, 100);

        assertThat(zipped.snapshotCount()).isBetween(35, 50);
        assertThat(zipped.nearestMeters()).isCloseTo(51.6, within(0.1));
        for (SavedAs saved : SavedAs.values()) {
            assertThat(Mobility.read(saved.write(folder.resolve("traffic.xml"), xml()), 150, 50, 100)
                            .describe())
                    .isEqualTo(zipped.describe());
        }
        assertThat(Mobility.read(
                                table("timestep_time;vehicle_id;vehicle_x;vehicle_y", at -> at[0] + ";" + at[1]),
                                150,
                                50,
                                100)
                        .describe())
                .isEqualTo(zipped.describe());
    }

    @Test
    void degreesAreConvertedOrRefusedButNeverReadAsMetres() throws IOException {
        Path degrees = table(
                "time;id;x;y",
                at -> (13.4 + (at[0] - 150) / 111_195 / Math.cos(Math.toRadians(52.5))) + ";"
                        + (52.5 + (at[1] - 50) / 111_195));

        assertThat(Mobility.readDegrees(degrees, 13.4, 52.5, 100).meanMeters())
                .isCloseTo(Mobility.read(WRITTEN_BY_SUMO, 150, 50, 100).meanMeters(), within(0.01));
        assertThatThrownBy(() -> Mobility.read(degrees, 13.4, 52.5, 100))
                .hasMessageContaining("longitude and latitude");
        assertThatThrownBy(() -> Mobility.readDegrees(WRITTEN_BY_SUMO, 13.4, 52.5, 100))
                .hasMessageContaining("are metres");
    }

    @Test
    void usersAreDifferentVehiclesOfOneTimeStep() {
        Mobility traffic = new Mobility(List.of(new double[] {10, 20}, new double[] {30}, new double[] {40, 50}));
        EnvironmentBatch batch = new EnvironmentBatch(
                Scenarios.example("road").withMobility(traffic, PathLoss.powerLaw(1e-3, 2)), 200, 1);
        batch.reset();

        assertThat(IntStream.range(0, 200)
                        .mapToObj(lane -> batch.distanceMeters(lane, 0) + " " + batch.distanceMeters(lane, 1))
                        .distinct())
                .containsExactlyInAnyOrder("10.0 20.0", "20.0 10.0", "40.0 50.0", "50.0 40.0");
    }

    @ParameterizedTest
    @CsvSource({"150, 52", "9000, 100"})
    void tooFewVehiclesInRangeAreRefused(int x, int radius) {
        assertThatThrownBy(() -> ShownChannelTest.read(
                        WRITTEN_BY_SUMO.getParent(),
                        "{step: 1}",
                        "mobility: {file: traffic.xml.gz, accessPoint: {x: " + x + ", y: 50}, radiusMeters: " + radius
                                + "}",
                        "name: car",
                        4))
                .hasMessageContainingAll("mobility", "too few vehicles in range");
    }

    @Test
    void aDocumentCannotPullInOtherFiles() throws IOException {
        Path secret = Files.writeString(folder.resolve("secret.txt"), "5");
        Path file = Files.writeString(
                folder.resolve("evil.xml"),
                "<!DOCTYPE a [<!ENTITY e SYSTEM \"" + secret.toUri()
                        + "\">]><a><timestep><vehicle x=\"300\" y=\"5\"/>&e;</timestep></a>");

        assertThatThrownBy(() -> Mobility.read(file, 0, 0, 1000)).hasMessageContaining("not valid XML");
    }
}
