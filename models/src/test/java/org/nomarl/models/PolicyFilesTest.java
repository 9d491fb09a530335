package org.nomarl.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;

class PolicyFilesTest {
    private static final Scenario PAPER = Scenarios.example("paper");
    private static final Problem PROBLEM = PAPER.problem();
    private static final Mixture MIXTURE = new Mixture(
            PROBLEM,
            History.none(),
            List.of(
                    new Mixture.Component(0.25, (state, history) -> 17 * state.backlog(0) + state.slotsLeft()),
                    new Mixture.Component(0.75, (state, history) -> 399 - state.backlog(0))));

    @TempDir
    Path folder;

    private static Score score(Mixture mixture) {
        return new Episodes(new NomaEnvironment(PAPER), History.none(), 64, 1)
                .play(2000, new MixturePlayer(mixture, Seeds.stream(1)))
                .score();
    }

    private Path saved() {
        Path file = folder.resolve(SavedPolicy.FILE_NAME);
        new SavedPolicy(MIXTURE, PAPER.toJson(), "mine", Map.of("rounds", 3), 42).write(file);
        return file;
    }

    private Path table(UnaryOperator<String> edit) throws IOException {
        Path file = folder.resolve("table.csv");
        PolicyTable.write(file, MIXTURE);
        return Files.writeString(file, edit.apply(Files.readString(file)));
    }

    @Test
    void aSavedPolicyKeepsItsActionsAndItsOrigin() {
        SavedPolicy read = SavedPolicy.read(saved());
        assertThat(score(Policies.load(folder, PROBLEM)))
                .usingRecursiveComparison()
                .isEqualTo(score(MIXTURE));
        assertThat(List.of(read.method(), read.seed(), read.settings().toString()))
                .containsExactly("mine", 42L, "{rounds=3}");
        assertThat(read.scenario()).contains("noiseDbm");
    }

    @Test
    void aTableScoresTheSameAlsoFromAEuropeanSpreadsheet() throws IOException {
        assertThat(score(Policies.load(table(text -> text), PROBLEM)))
                .usingRecursiveComparison()
                .isEqualTo(score(MIXTURE));
        assertThat(score(Policies.load(
                        table(text ->
                                "\uFEFFMy policy\r\n" + text.replace(',', ';').replace('.', ',')),
                        PROBLEM)))
                .usingRecursiveComparison()
                .isEqualTo(score(MIXTURE));
    }

    @Test
    void aTableThatLeavesOutAReachableStateNamesIt() throws IOException {
        Mixture policy = Policies.load(table(text -> text.replaceFirst("1,0.25,3,13,.*\n", "")), PROBLEM);
        assertThatThrownBy(() -> score(policy))
                .hasMessageContainingAll("table.csv", "component 1", "3 slots left and backlog [13]");
    }

    @Test
    void weightsMustSumToOne() {
        assertThatThrownBy(() -> Policies.load(table(text -> text.replace("0.75", "0.5")), PROBLEM))
                .hasMessageContaining("sum to 0.75");
    }

    @Test
    void otherStatesOrActionsAreRefusedSayingWhatDiffers() {
        assertThatThrownBy(
                        () -> Policies.load(saved(), Scenarios.example("road").problem()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("slots (4 against 10)", "user 1's rates");
        assertThat(Policies.load(saved(), PROBLEM.withMaxOutages(0.3)).problem().maxOutages())
                .containsExactly(0.3);
    }

    @Test
    void aTruncatedOrNewerPolicyIsRefused() throws IOException {
        String text = Files.readString(saved());
        Path cut = Files.writeString(folder.resolve("cut.json"), text.substring(0, text.length() - 40));
        Path newer =
                Files.writeString(folder.resolve("newer.json"), text.replaceFirst("\"version\": 1", "\"version\": 2"));
        assertThatThrownBy(() -> Policies.load(cut, PROBLEM))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("cut.json", "cut short");
        assertThatThrownBy(() -> Policies.load(newer, PROBLEM))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("newer.json", "upgrade");
    }
}
