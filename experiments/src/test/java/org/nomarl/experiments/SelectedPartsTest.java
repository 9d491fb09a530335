package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.nomarl.experiments.MeasuredFilesTest.THROUGHPUT;
import static org.nomarl.experiments.MeasuredFilesTest.assertGives;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sheets and dates of workbooks, and slices of arrays. */
class SelectedPartsTest {
    @TempDir
    Path folder;

    private Path reading(String name, String column, String keys) throws IOException {
        Path scenario = MeasuredFilesTest.reading(
                folder, MeasuredFilesTest.FOLDER.resolve("saved-by").resolve(name), column);
        return Files.writeString(
                scenario,
                Files.readString(scenario).replace("\"column\"", keys + (keys.isEmpty() ? "" : ", ") + "\"column\""));
    }

    @Test
    void theVisibleSheetIsReadAndNamedUnlessAnotherIsChosen() throws IOException {
        Cli plain = Cli.run("describe", reading("openpyxl-hidden-sheet.xlsx", "snr", ""));
        assertThat(plain.out()).contains("drive", "18.5");
        assertThat(plain.err()).contains("'drive' was read", "'old' (hidden)");

        Cli chosen = Cli.run("describe", reading("openpyxl-hidden-sheet.xlsx", "snr", "\"sheet\": \"old\""));
        assertThat(chosen.out()).contains("old", "37").doesNotContain("18.5");
        assertThat(chosen.err()).doesNotContain("was read");

        Cli.run("describe", reading("openpyxl-hidden-sheet.xlsx", "snr", "\"sheet\": \"drove\""))
                .assertRefused("drove", "drive");
    }

    @ParameterizedTest
    @CsvSource({
        "openpyxl-dates.xlsx, 15.03.2024",
        "openpyxl-dates.xlsx, 2024-03-15",
        "openpyxl-iso-dates.xlsx, 15.03.2024",
        "openpyxl-iso-dates.xlsx, 2024-03-15",
        "openpyxl-1904.xlsx, 15.03.2024",
        "openpyxl-1904.xlsx, 2024-03-15",
        "openpyxl-format-31.xlsx, 2024-03-15",
        "openpyxl-format-31.xlsx, 2024年3月15日",
        "openpyxl-format-58.xlsx, 2024-03-15"
    })
    void aDateMatchesAsShownOrInIsoForm(String name, String day) throws IOException {
        assertGives(THROUGHPUT, reading(name, "snr", "\"where\": {\"day\": \"" + day + "\"}"));
    }

    @ParameterizedTest
    @CsvSource({"scipy-cube.mat, snr", "numpy-cube.npy, 1"})
    void aCubeNeedsASlice(String name, String column) throws IOException {
        Cli.run("solve", reading(name, column, "")).assertRefused(name, "2×3×8", "slice: \"1,1,:\"");
        Cli.run("solve", reading(name, column, "\"slice\": \"3,3,:\"")).assertRefused(name, "at most 2");
        assertGives(THROUGHPUT, reading(name, column, "\"slice\": \"2,3,:\""));
    }

    @Test
    void anExactNameWinsOverOneInAnotherCase() throws IOException {
        assertGives(THROUGHPUT, reading("scipy-two-cases.mat", "H", ""));
        assertThat(Cli.run("describe", reading("scipy-two-cases.mat", "h", "")).out())
                .contains("37 dB");
    }

    @Test
    void whereTwoReadingsFitBothAreShown() throws IOException {
        Cli.run("solve", reading("numpy-5x8.npy", "1", ""))
                .assertRefused("numpy-5x8.npy", "slice: \":,1\"", "slice: \"1,:\"");
        assertGives(THROUGHPUT, reading("numpy-5x8.npy", "1", "\"slice\": \"1,:\""));
    }
}
