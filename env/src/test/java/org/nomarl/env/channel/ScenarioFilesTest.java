package org.nomarl.env.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.SavedAs;

class ScenarioFilesTest {
    private static final String JSON = """
    {
      "name": "Köln",
      "slots": 4, "slotSeconds": 0.001, "bandwidthHz": 1000000, "powerDbm": 30,
      "powerSplits": [[0.1, 0.9], [1, 0]],
      "users": [
        {"kind": "reliable", "packets": 13, "maxOutage": 0.1, "gain": 0.000001,
         "noiseDbm": -70, "packetBits": 1500, "rates": [0, 4]},
        {"kind": "throughput", "gain": 1e-7, "noiseDbm": -70, "packetBits": 1500, "rates": [0, 2]}
      ]
    }
    """;
    private static final String YAML = """
    name: Köln
    slots: 4
    slotSeconds: 1e-3
    bandwidthHz: 1e6
    powerDbm: 30
    powerSplits: [[.1, .9], [1, 0]]
    users:
      - {kind: reliable, packets: 13.0, maxOutage: 0.1, gain: 1e-6, noiseDbm: -70, packetBits: 1500, rates: [0, 4]}
      - {kind: throughput, gain: 1e-7, noiseDbm: -70, packetBits: 1500, rates: [0, 2]}
    """;

    @TempDir
    Path folder;

    private Scenario load(SavedAs way, String name, String text) throws IOException {
        return Scenarios.load(way.write(folder.resolve(name), text).toString(), warning -> fail(warning));
    }

    private Scenario load(String json) throws IOException {
        return load(SavedAs.PLAIN, "s.json", json);
    }

    private static String edited(String from, String to) {
        assertThat(JSON).contains(from);
        return JSON.replace(from, to);
    }

    @ParameterizedTest
    @EnumSource(SavedAs.class)
    void anyEncodingOfJsonOrYamlReadsTheSame(SavedAs way) throws IOException {
        String clean = load(JSON).toJson();
        assertThat(clean).contains("Köln");
        assertThat(load(way, "t.json", JSON).toJson()).isEqualTo(clean);
        assertThat(load(way, "t.yaml", YAML).toJson()).isEqualTo(clean);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    "slots": 4,        | "slots": 4, /* the deadline */
    "powerDbm": 30,    | "powerDbm": 30, // one watt
    [0, 4]}            | [0, 4,],}
    "packets": 13      | "packets": 13.0
    "packets": 13      | "packets": "13"
    "maxOutage"        | " Max_Outage "
    "reliable"         | "Reliable "
    [0, 4]             | [4, 0]
    """)
    void looseSpellingReadsTheSame(String from, String to) throws IOException {
        assertThat(load(edited(from, to)).toJson()).isEqualTo(load(JSON).toJson());
    }

    @Test
    void everyExampleLoadsUnderItsName() {
        assertThat(Scenarios.examples())
                .hasSize(23)
                .allMatch(name -> Scenarios.example(name).name().equals(name));
    }

    @Test
    void aNameLeftBlankFallsBackToTheFilesName() throws IOException {
        assertThat(load(SavedAs.PLAIN, "bridge.yaml", YAML.replace("Köln", "")).name())
                .isEqualTo("bridge");
    }

    @Test
    void aWindowsPathInJsonIsExplained() {
        assertThatThrownBy(() -> load(edited("Köln", "C:\\data")))
                .hasMessageContainingAll("line 2", "write a path with /");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"gainDb\": -70",
                "\"distanceMeters\": 100",
                "\"distanceMeters\": 10, \"pathLoss\": {\"referenceGainDb\": -40, \"exponent\": 3}"
            })
    void aGainCanBeGivenAsResearchersThinkOfIt(String form) throws IOException {
        assertThat(load(edited("\"gain\": 1e-7", form)).links().get(1).gain()).isCloseTo(1e-7, withinPercentage(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
    "maxOutage"      | "maxOutge"               | line 6 | did you mean 'maxOutage'
    "slots": 4,      | "slots": 4, "slots": 5,  | line 3 | repeated
    "gain": 1e-7     | "gain": -70              | line 8 | gainDb
    "maxOutage": 0.1 | "maxOutage": 10          | line 6 | percentage
    "maxOutage": 0.1 | "maxOutage": "10%"       | line 6 | percentage
    [0.1, 0.9]       | [0.2, 0.9]               | line 4 | sums to 1.1
    [0.1, 0.9]       | [0.1, 0.8, 0.1]          | line 4 | has 3 shares
    "powerDbm": 30   | "powerDbm": NaN          | line 3 | finite number
    [0, 2]           | []                       | line 8 | empty list
    "packets": 13    | "packets": 13.5          | line 6 | whole number
    "slots": 4       | "slots": 1e9             | line 3 | between 1 and 100000
    "slots": 4       | "version": 2, "slots": 4 | line 3 | newer
    "gain": 1e-7     | "gain": 1e-7, "fading": {"model": "rice"} | line 8 | rician
    """)
    void aMistakeIsRefusedWithItsFilePlaceAndCause(String from, String to, String place, String cause) {
        assertThatThrownBy(() -> load(edited(from, to)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("s.json", place, cause);
    }

    static List<Arguments> oversized() {
        String manyRates = IntStream.range(0, 256).boxed().toList().toString();
        String manySplits = IntStream.range(0, 20)
                .mapToObj(share -> "[0." + share + "1, 0]")
                .collect(Collectors.joining(","));
        return List.of(
                Arguments.of("[".repeat(5_000), "nest"),
                Arguments.of(JSON + " ".repeat(3 << 20), "larger than the limit"),
                Arguments.of(
                        JSON.replace("[0, 4]", manyRates)
                                .replace("[0, 2]", manyRates)
                                .replace("[0.1, 0.9]", manySplits),
                        "actions, above the limit"),
                Arguments.of(JSON.substring(0, 200), "cut short"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("oversized")
    void whatIsPastALimitIsRefused(String text, String cause) {
        assertThatThrownBy(() -> load(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void theRulesCanBeReadWithoutAChannel() throws IOException {
        Path file = Files.writeString(folder.resolve("rules.json"), JSON.replaceAll("\"(gain|noiseDbm)\": [^,]+,", ""));
        assertThat(Scenarios.loadProblem(file.toString()).differences(load(JSON).problem()))
                .isEmpty();
    }

    @Test
    void aTraceIsFoundBesideItsScenario() throws IOException {
        Files.writeString(folder.resolve("drive.csv"), "SNR\n0\n10\n");
        Scenario scenario = load(edited(
                "\"gain\": 1e-7",
                "\"gain\": 1e-7, \"fading\": {\"model\": \"trace\", \"file\": \"drive.csv\", \"column\": \"snr\"}"));
        assertThat(scenario.hasMemory()).isTrue();
        assertThat(scenario.links().get(1).fading().probabilityBelow(1)).isEqualTo(0.5);
    }
}
