package org.nomarl.env.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.InvalidInputException;

class TraceFileTest {
    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private double[] read(String text, String column) throws IOException {
        return TraceFile.read(Files.writeString(folder.resolve("drive.txt"), text), column, warnings::add);
    }

    @Test
    void missingAndImpossibleValuesAreCountedInOneWarning() throws IOException {
        assertThat(read("time,SNR,cell\n1,4.0,a\n2,-,a\n3,,b\n4,2032,b\n5,-7,b\n", "SNR"))
                .containsExactly(4, -7);
        assertThat(warnings).singleElement().asString().contains("2 missing", "1 impossible");
    }

    @Test
    void singleSpacesKeepEmptyFields() throws IOException {
        assertThat(read("time cell sinr(db) speed\n1 a 12 30\n2  15 31\n", "sinr(db)"))
                .containsExactly(12, 15);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t;SNR\n1;4,5\n2;-7\n",
                "t\tsnr \n1\t4.5\n\n2\t-7\n",
                "Drive of 3 May\n\nt,SNR\n1,4.5\n,\n2,-7\n",
                "   t   SNR\n   1   4.5\n  20    -7\n",
                "SNR\n4.5\n-7\n",
                "operator,SNR\nThree\0,4.5\nThree,-7\n"
            })
    void anyLayoutReadsTheSame(String text) throws IOException {
        assertThat(read(text, "SNR")).containsExactly(4.5, -7);
        assertThat(warnings).isEmpty();
    }

    @Test
    void anUnknownColumnIsRefusedWithThoseThereAre() {
        assertThatThrownBy(() -> read("time,RSRP\n1,-90\n", "SNR"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("drive.txt", "time, RSRP");
    }

    @Test
    void aColumnWithoutValuesIsRefused() {
        assertThatThrownBy(() -> read("time,SNR\n1,-\n2,-\n", "SNR"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("no usable values");
    }
}
