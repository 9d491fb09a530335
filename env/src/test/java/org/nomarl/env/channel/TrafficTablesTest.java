package org.nomarl.env.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two cars stand 30 and 50 m from the access point, and a pedestrian 5 m from it. */
class TrafficTablesTest {
    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private Scenario read(String table, String keys, String pathLoss) throws IOException {
        Files.writeString(folder.resolve("traffic.csv"), table);
        Path file = Files.writeString(folder.resolve("scenario.yaml"), """
                {slots: 2, slotSeconds: 0.001, bandwidthHz: 1e6, powerDbm: 30, powerSplits: {step: 1}, pathLoss: %s,
                 mobility: {file: traffic.csv, accessPoint: {x: 100, y: 0}, radiusMeters: 80%s},
                 users: [{kind: reliable, packets: 1, maxOutage: 0.1, noiseDbm: -70, packetBits: 1500, rates: [0, 1]},
                         {kind: throughput, noiseDbm: -70, packetBits: 1500, rates: [0, 1]}]}
                """.formatted(pathLoss, keys));
        return Scenarios.load(file.toString(), warnings::add);
    }

    private void assertFindsTheCars(String table, String keys) throws IOException {
        Mobility traffic = read(table, keys, "power-law").mobility();
        assertThat(traffic.nearestMeters()).isCloseTo(30, within(1e-9));
        assertThat(traffic.meanMeters()).isCloseTo(40, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"vehicle", "person"})
    void sumosPedestriansAreLeftOutWhoeverNamesTheColumns(String first) throws IOException {
        assertFindsTheCars(
                "timestep_time;@_id;@_x;@_y;@_lane;@_edge\n0.00;p;105;0;;e1\n0.00;a;130;0;e1_0;\n0.00;b;100;50;e2_0;\n"
                        .replace("@", first),
                "");
        assertThat(warnings).isEmpty();
    }

    @Test
    void pedestriansWithColumnsOfTheirOwnAreLeftOut() throws IOException {
        assertFindsTheCars(
                "timestep_time;person_id;person_x;person_y;vehicle_id;vehicle_x;vehicle_y\n0;p;105;0;;;\n0;;;;a;130;0\n0;;;;b;100;50\n",
                "");
    }

    @Test
    void pedestriansThatCannotBeToldApartAreRefused() {
        assertThatThrownBy(() ->
                        read("timestep_time;person_id;person_x;person_y\n0;p;105;0\n0;a;130;0\n", "", "power-law"))
                .hasMessageContainingAll("traffic.csv", "pedestrians", "lane");
    }

    @Test
    void aTrajectoryTableMayGoVehicleByVehicle() throws IOException {
        assertFindsTheCars("frame,id,x,y\n1,7,130,0\n2,7,130,0\n1,8,100,50\n2,8,100,50\n", "");
    }

    @Test
    void columnsAndTheirUnitCanBeNamed() throws IOException {
        String table = "Bild,Wagen,Ost,Nord\n1,7,115,0\n1,8,100,25\n";
        assertFindsTheCars(table, ", columns: {time: Bild, vehicle: Wagen, x: Ost, y: Nord}, metersPerUnit: 2");
        assertThatThrownBy(() -> read(table, "", "power-law")).hasMessageContainingAll("traffic.csv", "columns: {");
    }

    @Test
    void vehiclesNearerThanTheLawAllowsAreCounted() throws IOException {
        read("t,id,x,y\n1,7,104,0\n1,8,100,50\n1,9,130,0\n", "", "{model: tr38901-umi-los, carrierHz: 5.9e9}");

        assertThat(warnings).singleElement().asString().contains("1 of 3", "10 m", "moved");
    }

    @ParameterizedTest
    @CsvSource({"accessPointHeightMeters: 25, 10 m only", "vehicleHeightMeters: 1.2, 1.5 to 22.5 m"})
    void heightsOutsideTheStandardAreNamed(String height, String range) throws IOException {
        read("t,id,x,y\n1,8,100,50\n1,9,130,0\n", "", "{model: tr38901-umi-los, carrierHz: 5.9e9, " + height + "}");

        assertThat(warnings).singleElement().asString().contains(height.split(":", -1)[0], range);
    }
}
