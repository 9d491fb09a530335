package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.solver.ExactSolver;

/** Inputs on which an earlier release claimed what was not so. */
class FalseClaimsTest {
    private static final Path INPUTS = Path.of("src/test/resources/inputs");

    /** No policy gets user 1's outage lower in the shadowed scenarios. */
    private static final double LEAST_SHADOWED_OUTAGE = 0.00591;

    @TempDir
    Path folder;

    private Cli offline(Path scenario, Path log) {
        return Cli.run(
                "train",
                scenario,
                "--agent",
                "fqi",
                "--data",
                log,
                "--set",
                "rounds=10",
                "--overwrite",
                "--no-share",
                "--out",
                folder.resolve("run"),
                "--json");
    }

    private Path edited(String input, String from, String to) throws IOException {
        String text = Files.readString(INPUTS.resolve(input));
        assertThat(text).contains(from);
        return Files.writeString(folder.resolve(input), text.replace(from, to));
    }

    @Test
    void aLogUnderShadowingDoesNotConfirmWhatNoPolicyCanKeep() {
        assertNotConfirmed("shadowed.json");
    }

    @Test
    @Tag("long")
    void norDoesItInThePerUserForm() {
        assertNotConfirmed("shadowed-many.json");
    }

    private void assertNotConfirmed(String input) {
        Path log = folder.resolve("log.npz");
        Cli.json("collect", INPUTS.resolve(input), "--steps", "2e5", "--out", log);

        Node result = offline(INPUTS.resolve(input), log).result(3);

        assertThat(result.get("outageBounds").numbers()[0]).isBetween(LEAST_SHADOWED_OUTAGE, 0.02);
    }

    /**
     * The search for false claims found this log, which holds hardly any of the badly placed episodes. Its policy spends
     * most of the limit on dropping, which once hid how little the log says of the rest.
     */
    @Test
    void aRarePlacementThatALogMissesDoesNotBreakItsLimit() throws IOException {
        String link = "rates: [0, 1], noiseDbm: -70, packetBits: 1000";
        Scenario scenario = Scenarios.load(
                Files.writeString(
                                folder.resolve("rare.yaml"),
                                "{slots: 10, slotSeconds: 0.001, bandwidthHz: 1e6, powerDbm: 30, powerSplits: [[0, 1], [0.9, 0.1], [1, 0]], "
                                        + "users: [{kind: reliable, packets: 1, maxOutage: 0.002, gain: 2.0546571135250217e-9, shadowingDb: 4, "
                                        + "fading: {model: rician, kFactor: 100}, " + link
                                        + "}, {kind: throughput, gain: 1e-7, " + link + "}]}")
                        .toString(),
                warning -> {});
        LogSummary log = LogSummary.of(SimulatedLog.random(scenario, 100_000, 1018), scenario.problem());

        TrainingResult result = Trainer.of("fqi", Settings.defaults().with("seed", 1018))
                .train(scenario.problem(), log, TrainingListener.silent());

        assertThat(result.confirmed()).isTrue();
        assertThat(Evaluator.simulate(scenario, result.policy(), 300_000, 1)
                        .score()
                        .outage()[0])
                .isLessThan(0.002);
    }

    @Test
    void aWiderLimitIsConfirmedOnlyIfTheLogShowsThePlacements() throws IOException {
        Path scenario = edited("shadowed.json", "0.005", "0.02");
        Path log = folder.resolve("log.csv");
        Cli.json("collect", scenario, "--steps", "1e5", "--out", log);

        offline(scenario, log).result(0);
        assertThat(Cli.json("evaluate", scenario, folder.resolve("run"), "--no-share")
                        .get("feasible")
                        .flag())
                .isTrue();

        Files.writeString(log, Files.readString(log).replace("mean_snr_1", "unknown"));
        assertThat(offline(scenario, log).result(3).get("advice").text()).contains("no column mean_snr_1");
    }

    private Scenario moving(String keys, String payload, double gain, double otherGain, int speedKmh)
            throws IOException {
        String link =
                "rates: [0, 1, 2], noiseDbm: -70, packetBits: 1500, fading: {model: gauss-markov, carrierHz: 5.9e9, speedKmh: "
                        + speedKmh + "}";
        return Scenarios.load(
                Files.writeString(
                                folder.resolve("moving.yaml"),
                                "{" + keys
                                        + ", slotSeconds: 0.001, bandwidthHz: 1e6, powerDbm: 30, powerSplits: [[0, 1], [0.1, 0.9], [0.9, 0.1], [1, 0]], "
                                        + "users: [{kind: reliable, " + payload + ", gain: " + gain + ", " + link
                                        + "}, {kind: throughput, gain: " + otherGain + ", " + link + "}]}")
                        .toString(),
                warning -> {});
    }

    private static TrainingResult fromGoodPolicy(Scenario scenario, double epsilon, int slots, long seed) {
        SimulatedLog log =
                new SimulatedLog(scenario, new ExactSolver(scenario).onItsGrid().policy(), epsilon, slots, seed);
        return Trainer.of("fqi", Settings.defaults().with("seed", seed))
                .train(scenario.problem(), LogSummary.of(log, scenario.problem()), TrainingListener.silent());
    }

    /** The search for false claims found this log. Without a margin for memory, its policy has an outage of 0.0527. */
    @Test
    void memoryThatALogCannotShowDoesNotBreakItsLimit() throws IOException {
        Scenario scenario =
                moving("slots: 3", "packets: 3, maxOutage: 0.05", 2.626643298852241e-8, 2.1709499261331305e-7, 46);

        TrainingResult result = fromGoodPolicy(scenario, 0.6, 19_998, 1499);

        assertThat(result.confirmed()).isTrue();
        assertThat(result.warnings()).noneMatch(warning -> warning.contains("far higher"));
        assertThat(Evaluator.simulate(scenario, result.policy(), 200_000, 1)
                        .score()
                        .outage()[0])
                .isLessThan(0.05);
    }

    @Test
    void memoryBehindReportLevelsIsWarnedOf() throws IOException {
        Scenario scenario = moving(
                "slots: 5, reports: {delay: 0, snrThresholdsDb: [12, 20, 27]}",
                "packets: 7, maxOutage: 0.1",
                1.650859476952569e-8,
                2.365651994905445e-8,
                23);

        assertThat(fromGoodPolicy(scenario, 0.05, 5000, 1650).warnings())
                .anyMatch(warning -> warning.contains("report levels hide a part of it"));
    }

    @Test
    void aPlanThatGivesUpAZoneScoresTheSameWithoutZones() {
        Path plan = folder.resolve("plan.json");
        Path unzoned = INPUTS.resolve("unzoned.json");
        Cli.json("solve", INPUTS.resolve("zoned.json"), "--method", "priced", "--effort", 0.3, "--out", plan);
        assertThat(plan).content(StandardCharsets.UTF_8).contains("givesUp");

        Node exact = Cli.json("evaluate", unzoned, plan, "--no-share");
        Node simulated = Cli.json("evaluate", unzoned, plan, "--no-share", "--simulate", "--episodes", 200_000);

        for (int at = 0; at < 3; at++) {
            double[] interval =
                    simulated.get("limits").items().get(at).get("interval").numbers();
            assertThat(exact.get("limits").items().get(at).get("value").number())
                    .isBetween(interval[0] - 0.002, interval[1] + 0.002);
        }
    }

    @Test
    void swappedUsersAreMatchedByWhatTheyAre() throws IOException {
        Path plan = folder.resolve("plan.json");
        Cli.run("solve", INPUTS.resolve("eight.json"), "--method", "priced", "--effort", 0.02, "--out", plan);
        Function<Path, Node> score =
                scenario -> Cli.json("evaluate", scenario, plan, "--no-share", "--simulate", "--episodes", 5000);

        Node own = score.apply(INPUTS.resolve("eight.json"));
        Node swapped = score.apply(INPUTS.resolve("eight-swapped.json"));

        assertThat(swapped.get("throughput").number())
                .isCloseTo(own.get("throughput").number(), within(0.3));
        assertThat(swapped.get("throughputs").numbers()[0])
                .isCloseTo(own.get("throughputs").numbers()[1], within(0.5));
        assertThat(swapped.get("warnings").label()).contains("users 7, 8 are played as its users 8, 7");
        assertThat(own.get("warnings").label()).doesNotContain("another");
        assertThat(score.apply(edited("eight-swapped.json", "7.9e-07", "7e-07"))
                        .get("warnings")
                        .label())
                .contains("another channel of users 7, 8");
    }

    @Test
    void usersOfOtherKindsAndPlacementsCanChangePlacesToo() {
        Scenario spots = Scenarios.example("spots");
        Node document = Documents.parse("spots", spots.toJson());
        Node users = document.get("users");
        Path swapped = folder.resolve("swapped.json");
        AtomicFiles.write(
                swapped,
                new Json()
                        .putAll(document.with(
                                        "users",
                                        users.withItems(List.of(
                                                users.items().get(1),
                                                users.items().get(0))))
                                .plainFields())
                        .toString());
        Cli.json("solve", "spots", "--out", folder.resolve("optimal.json"));

        Node scored = Cli.json("evaluate", swapped, folder.resolve("optimal.json"), "--no-share");

        assertThat(scored.get("throughput").number()).isCloseTo(14.987719893, within(1e-6));
        assertThat(scored.get("outage").numbers()).containsExactly(new double[] {0.01}, within(1e-9));
    }

    /** An outage of 0.0407 can be reached, though the middles of the grid's cells give 0.048. */
    @Test
    void aGridProvesNothingUnlessItErrsOnTheOptimisticSide() throws IOException {
        Node result = Cli.json("solve", INPUTS.resolve("line-of-sight.json"), "--method", "priced", "--effort", 0.3);

        assertThat(result.get("provedInfeasible").flag()).isFalse();
        assertThat(result.get("upperBound").number()).isGreaterThan(1.027);

        Node outOfReach = Cli.run(
                        "solve",
                        edited("line-of-sight.json", "226", "400"),
                        "--method",
                        "priced",
                        "--effort",
                        0.1,
                        "--json")
                .result(3);
        assertThat(outOfReach.get("provedInfeasible").flag()).isTrue();
        assertThat(outOfReach.get("lowestOutage").numbers()[0]).isBetween(0.3, 0.48);
        assertThat(Cli.run("solve", folder.resolve("line-of-sight.json")).out()).contains("proves nothing");
    }

    @Test
    void aBoundOnAGridIsCalledAnEstimate() {
        assertThat(Cli.json("solve", "jam").get("upperBoundEstimated").flag()).isTrue();
        assertThat(Cli.json("solve", "road", "--method", "priced", "--effort", 0.05)
                        .get("upperBoundEstimated")
                        .flag())
                .isFalse();
    }

    @Test
    void aTableForAManuscriptShowsWhatWasMeasuredWithItsVerdict() throws IOException {
        Node random = Cli.json("compare", "road", "--agents", "none", "--baselines", "random", "--out", folder)
                .get("results")
                .items()
                .get(1);

        assertThat(Files.readString(folder.resolve("verdict.tex")))
                .contains("random & - & broken & "
                        + Numbers.fixed(random.get("throughput").number(), 3) + " & - &");
    }

    @Test
    void aRetryIsSaidToSpendNewRisk() {
        assertThat(Cli.run("solve", "urllc", "--method", "priced", "--effort", 0.001, "--json")
                        .result(3)
                        .get("warnings")
                        .label())
                .contains("each try spends a new risk of 1.0%");
    }

    @ParameterizedTest
    @CsvSource({
        "solve",
        "solve --method priced --effort 0.05",
        "train --agent q-learning --steps 2e4",
        "train --agent q-learning --steps 2e4 --set form=per-user",
        "train --agent dqn --steps 2e4 --set form=per-user --set updates=100",
        "train --agent ppo --steps 2e4 --black-box"
    })
    void aFloorThatCanNeverBeServedIsNamed(String command) {
        List<String> words = new ArrayList<>(List.of(command.split(" ")));
        words.addAll(
                1,
                List.of(
                        INPUTS.resolve("floor-no-service.json").toString(),
                        "--out",
                        folder.resolve("policy").toString()));

        Cli run = Cli.run(words.toArray());

        assertThat(run.exitCode()).as(run.err()).isEqualTo(3);
        assertThat(run.out() + run.err()).contains("user 2's throughput");
    }
}
