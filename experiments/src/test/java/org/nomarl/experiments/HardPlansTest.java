package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.internal.PricedAnswer;
import org.nomarl.experiments.internal.methods.Rivals;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.PricedSolution;
import org.nomarl.solver.PricedSolver;

/** Index policies beside the bundled examples: energy, long horizons, heavy load, and what cannot be done. */
class HardPlansTest {
    private static final Path INPUTS = Path.of("src/test/resources/inputs");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"energy-plan-zero, 0.8084", "energy-plan-unconfirmed, 2.61"})
    void aBindingEnergyLimitIsSpentWhole(String name, double optimum) {
        Path scenario = INPUTS.resolve(name + ".json");
        Path plan = folder.resolve("plan.json");
        Cli.json("solve", scenario, "--method", "priced", "--effort", 0.1, "--out", plan);
        Node exact = Cli.json("evaluate", scenario, plan);

        assertThat(exact.get("feasible").flag()).isTrue();
        assertThat(exact.get("throughput").number()).isGreaterThan(0.95 * optimum);
    }

    @Test
    void aScenarioWithoutAnyLimitIsPlanned() throws IOException {
        String user = "{kind: throughput, gain: 1e-7, noiseDbm: -70, packetBits: 1500, rates: [0, 1]}";
        Path scenario = Files.writeString(
                folder.resolve("free.yaml"),
                "{slots: 5, slotSeconds: 0.001, bandwidthHz: 1e6, powerDbm: 30, powerSplits: [[0.2, 0.8]], users: "
                        + Collections.nCopies(2, user) + "}");

        assertThat(Cli.json("solve", scenario, "--method", "priced", "--effort", 0.02)
                        .get("shareOfBound")
                        .number())
                .isGreaterThan(0.99);
    }

    @Test
    void aLongPayloadGetsTheMultiplierThatItsSlotsAreWorth() throws IOException {
        Path scenario = Files.writeString(
                folder.resolve("long.json"),
                Files.readString(INPUTS.resolve("long-1000-slots.json"))
                        .replace("1000,", "200,")
                        .replace("650", "130"));
        Node plan = Cli.json("solve", scenario, "--method", "priced", "--effort", 0.1);

        assertThat(plan.get("confirmed").flag()).isTrue();
        assertThat(plan.get("shareOfBound").number()).isGreaterThan(0.95);
    }

    /** With long payloads, a user's outage in the dual descent flips between 0 and 1, which must not stall it. */
    @Test
    void longPayloadsNearCapacityGetATightBound() throws IOException {
        Node plan = Cli.json("solve", INPUTS.resolve("near-capacity.json"), "--method", "priced", "--effort", 0.2);
        assertThat(plan.get("confirmed").flag()).isTrue();
        assertThat(plan.get("shareOfBound").number()).isGreaterThan(0.95);
    }

    /** The cheap way to serve a payload is to split the two strong streams, which no single swap of partners finds. */
    @Test
    void aPayloadTakesTheCheapestPartnerUnderLightLoad() {
        assertThat(Cli.json("solve", INPUTS.resolve("three-streams.json"), "--method", "priced", "--effort", 0.1)
                        .get("shareOfBound")
                        .number())
                .isGreaterThan(0.994);
    }

    /** The main trial's members each just break a limit here, and only a cautious partner lets the mixture use them. */
    @Test
    void aMixtureUnderEnergyAndOutageLimitsIsNotLeftShort() {
        assertThat(Cli.json("solve", INPUTS.resolve("energy-and-outage.json"), "--method", "priced")
                        .get("shareOfBound")
                        .number())
                .isGreaterThan(0.97);
    }

    @Test
    void twinsWithFloorsShareTheSlotsAndTheSavedPolicyStillDoes() {
        Path scenario = INPUTS.resolve("twin-floors.json");
        Path plan = folder.resolve("plan.json");
        Cli.json("solve", scenario, "--method", "priced", "--effort", 0.1, "--out", plan);
        Node exact = Cli.json("evaluate", scenario, plan);

        assertThat(exact.get("feasible").flag()).isTrue();
        assertThat(exact.get("shareOfOptimum").number()).isGreaterThan(0.97);
    }

    @Test
    void floorsThatAddUpToMoreThanTheBoundAreProvedInfeasible() throws IOException {
        Path scenario =
                Cli.scenario(folder.resolve("floors.json"), "city", "\"minThroughput\": 12", "\"minThroughput\": 34");
        assertThat(Cli.json("describe", scenario).get("provedInfeasible").flag())
                .isTrue();
    }

    /** Here some payloads are lost in every episode while the floors are balanced. */
    @Test
    void anOverloadedCellGetsAVerdict() throws IOException {
        Path study = Files.writeString(
                folder.resolve("study.yaml"),
                "{scenario: city, vary: {vehicles: [56]}, episodes: 200, methods: [priced]}");

        assertThat(Cli.run("sweep", study, "--out", folder).out())
                .containsPattern("priced .* broken")
                .doesNotContain("failed");
    }

    @Test
    void aSearchForPricesThatRanOutSaysSo() {
        Cli solved = Cli.run("solve", "urllc", "--method", "priced", "--effort", 0.001);
        assertThat(solved.err()).contains("had not converged", "--effort");
    }

    @Test
    @Tag("long")
    void limitsThatOnlyAMixtureOfPriorityOrdersKeepsAreConfirmed() {
        assertThat(Cli.json("solve", INPUTS.resolve("clients-23.json"), "--method", "priced")
                        .get("confirmed")
                        .flag())
                .isTrue();
    }

    @Test
    void aLimitTooSmallToConfirmIsNamedBeforeAnyWork() {
        Scenario rush = Scenarios.example("rush");
        Scenario tight = rush.withProblem(rush.problem()
                .withUsers((user, demands) -> demands.reliable() ? demands.withMaxOutage(1e-5) : demands));
        List<String> heard = new ArrayList<>();
        PricedSolution plan = new PricedSolver(tight, ActionFilter.all(), 0.01, 1)
                .watchedBy(new PricedSolver.Watcher() {
                    @Override
                    public void progress(double share, double bound, double value) {
                        heard.add("progress");
                    }

                    @Override
                    public void warning(String message) {
                        heard.add(message);
                    }
                })
                .solve();

        assertThat(heard.get(0)).contains("cannot be confirmed", "--effort");
        assertThat(plan.confirmed()).isFalse();
        assertThat(plan.warnings()).contains(heard.get(0));
    }

    @Test
    void anUplinkThatIsTooLargeIsRefusedForItsRealCause() throws IOException {
        String user = "{kind: throughput, gain: 1e-7, noiseDbm: -70, packetBits: 1500, rates: [0, 1, 2, 3]}";
        Path scenario = Files.writeString(
                folder.resolve("uplink.yaml"),
                "{slots: 5, slotSeconds: 0.001, bandwidthHz: 1e6, powerDbm: 30, link: uplink, superposedUsers: 2, subchannels: 4,"
                        + " powerSplits: [[1, 1], [1, 0.1], [0.1, 1], [1, 0.5]],"
                        + " reports: {delay: 0, snrThresholdsDb: [2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30]}, users: "
                        + Collections.nCopies(64, user) + "}");

        assertThat(Cli.run("solve", scenario, "--method", "priced").err())
                .contains("distributions of acknowledgements", "above the limit of 30,000,000");
    }

    /** The plan is made weak by forbidding superposition, which the answer then does not admit. */
    @Test
    void aRuleThatBeatsThePlanIsNamed() {
        Scenario road = Scenarios.example("road");
        PricedSolution weak = new PricedSolver(road, ActionFilter.oneUserPerSlot(), 0.05, 1).plan();
        PricedSolution good = new PricedSolver(road, ActionFilter.all(), 0.2, 1).plan();

        assertThat(Rivals.warning(road, new PricedAnswer(road.problem(), weak, false, false), 1, 1))
                .hasValueSatisfying(warning -> assertThat(warning).contains("does better here than the priced plan"));
        assertThat(Rivals.warning(road, new PricedAnswer(road.problem(), good, false, false), 1, 1))
                .isEmpty();
    }
}
