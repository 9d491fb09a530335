package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ragged tables, units that a file states, and parts of a file that go unused. */
class StatedLayoutsTest {
    private static final Path INPUTS = Path.of("src/test/resources/inputs");
    private static final String ALL_EIGHT = "used 8 values. Lowest, median and highest: -8.5, 8.625, 18.5 dB";

    @TempDir
    Path folder;

    /** Describes a copy of a scenario with some text replaced, beside a data file with this text. */
    private Cli describe(String name, String dataFile, String data, String... edits) throws IOException {
        Files.writeString(folder.resolve(dataFile), data);
        String scenario = Files.readString(INPUTS.resolve(name + ".yaml"));
        for (int at = 0; at < edits.length; at += 2) {
            assertThat(scenario).contains(edits[at]);
            scenario = scenario.replace(edits[at], edits[at + 1]);
        }
        return Cli.run("describe", Files.writeString(folder.resolve(name + ".yaml"), scenario));
    }

    private static String input(String name) throws IOException {
        return Files.readString(INPUTS.resolve(name));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "tab-space-tab | " + ALL_EIGHT,
                "tail-text-cell | " + ALL_EIGHT,
                "feet-header | 30.48 to 61.57",
                "spaced-names | 30.48 to 61.57",
                "no-header | 210 to 242"
            })
    void eachFileGivesItsValues(String name, String expected) {
        assertThat(Cli.run("describe", INPUTS.resolve(name + ".yaml")).out()).contains(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "feet-ngsim, metersPerUnit: 0.3048",
        "own-clocks, 38 of 40 positions",
        "unused-path-loss, pathLoss: not used"
    })
    void whatIsInDoubtOrUnusedIsSaid(String name, String warning) {
        Cli described = Cli.run("describe", INPUTS.resolve(name + ".yaml"));
        assertThat(described.exitCode()).isZero();
        assertThat(described.err()).contains("warning", warning);
    }

    @Test
    void theAdviceOnFeetLeadsToMetres() throws IOException {
        Cli described = describe(
                "feet-ngsim",
                "feet-ngsim.csv",
                input("feet-ngsim.csv"),
                "radiusMeters",
                "metersPerUnit: 0.3048, radiusMeters");
        assertThat(described.out()).contains("30.53 to 94.04");
        assertThat(described.err()).isEmpty();
    }

    @Test
    void aWrongSeparatorIsNamedAsTheCause() throws IOException {
        describe(
                        "tail-by-name",
                        "tail-by-name.txt",
                        input("tail-by-name.txt"),
                        "column: sinr(db)",
                        "separator: semicolon, column: 3")
                .assertRefused("no column 3", "stated separator", "at most 1");
    }

    @Test
    void aColumnWithoutANameIsCalledByItsNumber() throws IOException {
        describe("no-header", "no-header.txt", input("no-header.txt").replace("211.00", "far"))
                .assertRefused("line 3", "column 3 must be a number");
    }

    @Test
    void aRefusalShowsTheLineThatOpensTheFile() throws IOException {
        Cli.run("describe", INPUTS.resolve("tail-by-name.yaml"))
                .assertRefused("line 2", "'separator: whitespace'", "3: '12.5'");
        Cli mended = describe(
                "tail-by-name",
                "tail-by-name.txt",
                input("tail-by-name.txt"),
                "column: sinr(db)",
                "separator: whitespace, column: 3");
        assertThat(mended.out()).contains(ALL_EIGHT);
        assertThat(mended.err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '!',
            ignoreLeadingAndTrailingWhitespace = false,
            value = {"whitespace!' \t '", "tab!'\t'", "comma!,", "semicolon!;", "\"|\"!|", "\":\"!:"})
    void aStatedSeparatorTakesRowsOfAnyLength(String separator, String sign) throws IOException {
        StringBuilder rows = new StringBuilder();
        int row = 0;
        for (String value : "12.5 -3.25 7.75 18.5 2.25 -8.5 9.5 15.25".split(" ", -1)) {
            rows.append(row + sign + "7A1F" + sign + value + (sign + "x").repeat(row++ % 3) + "\n");
        }
        assertThat(describe(
                                "tail-by-name",
                                "tail-by-name.txt",
                                rows.toString(),
                                "column: sinr(db)",
                                "separator: " + separator + ", column: 3")
                        .out())
                .contains(ALL_EIGHT);
    }

    @Test
    void aSeparatorThatCouldBePartOfANumberIsRefused() throws IOException {
        describe("tail-by-name", "tail-by-name.txt", "1.2.3\n", "column: sinr(db)", "separator: '.', column: 3")
                .assertRefused("separator", "whitespace, tab");
    }

    @Test
    void coordinatesInTwoUnitsAreRefused() throws IOException {
        describe("spaced-names", "feet-header.csv", input("feet-header.csv").replace("y (ft)", "y (m)"))
                .assertRefused("'ft'", "'m'");
    }

    /** SUMO's plain header has no prefix that tells a person from a vehicle, and these runs write no lane either. */
    @ParameterizedTest
    @CsvSource({"'time;id;x;y', ''", "'time;id;x;y;angle;type;speed;pos;edge;slope', ';90.00;own;1.00;5.00;E0;0.00'"})
    void sumoRowsThatMayBePedestriansAreNotCountedInSilence(String header, String rest) throws IOException {
        String rows = header + "\n0.00;car0;100.00;5.00" + rest + "\n0.00;walker0;120.00;8.00" + rest + "\n";
        assertThat(describe("spaced-names", "feet-header.csv", rows).err()).contains("pedestrians count as vehicles");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32LE", "x-UTF-16LE-BOM", "windows-1252"})
    void aNameWithAnAccentIsFoundInEveryEncoding(String encoding) throws IOException {
        Path file = Files.writeString(
                folder.resolve("drive.csv"),
                "time,qualité\n1,12.5\n2,-3.25\n3,7.75\n4,18.5\n5,2.25\n6,-8.5\n7,9.5\n8,15.25\n",
                Charset.forName(encoding));
        MeasuredFilesTest.assertGives(MeasuredFilesTest.THROUGHPUT, MeasuredFilesTest.reading(folder, file, "qualité"));
    }
}
