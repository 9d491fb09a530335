package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policies;
import org.nomarl.models.PolicyTable;
import org.nomarl.models.Score;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.ExactSolver;

/** Dropping on purpose is seen, and can be forbidden. */
class DroppingTest {
    private static final String FLAG = "--no-dropping";
    private static final Path INPUTS = Path.of("src/test/resources/inputs");

    @TempDir
    Path folder;

    /** Every component of the saved policy leaves each user unserved a tenth as often as its limit allows, at most. */
    private static void assertDropsNothing(Scenario scenario, Path saved) {
        for (Mixture.Component part : Policies.load(saved, scenario.problem()).components()) {
            double[] unserved = Evaluator.evaluate(scenario, Mixture.of(scenario.problem(), part.policy()), 20_000, 1)
                    .score()
                    .unserved();
            assertThat(MathArrays.ebeDivide(unserved, scenario.problem().maxOutages()))
                    .satisfies(uses -> assertThat(StatUtils.max(uses)).isLessThanOrEqualTo(0.1));
        }
    }

    @Test
    void theUnservedShareIsTheChanceOfNeverBeingServed() {
        Scenario road = Scenarios.example("road");
        int[] alone = IntStream.of(1, 2)
                .map(users -> IntStream.range(0, road.problem().actionCount())
                        .filter(number -> road.problem().action(number).served() == users)
                        .findFirst()
                        .orElseThrow())
                .toArray();
        Mixture policy = Mixture.blend(
                List.of(
                        Mixture.of(road.problem(), (state, history) -> alone[1]),
                        Mixture.of(road.problem(), (state, history) -> alone[state.slotsLeft() == 1 ? 0 : 1])),
                new double[] {0.3, 0.7});

        Score exact = new ExactScorer(road).score(policy);

        assertThat(exact.outage()).containsExactly(new double[] {1}, within(1e-12));
        assertThat(exact.unserved()).containsExactly(new double[] {0.3}, within(1e-12));
        assertThat(Evaluator.simulate(road, policy, 20_000, 1).score().unserved())
                .containsExactly(new double[] {0.3}, within(0.015));
        assertThat(new ExactScorer(road).scoreRandom().unserved())
                .containsExactly(new double[] {Math.pow(1 / 3.0, 10)}, within(1e-12));
    }

    @Test
    void theOptimumSaysThatItDropsAndTheRestrictedAnswerIsNotCalledTheOptimum() throws IOException {
        Path saved = folder.resolve("optimal.json");
        Node optimum = Cli.json("solve", "platoon", "--out", saved);
        Node restricted = Cli.json("solve", "platoon", FLAG, "--out", folder.resolve("restricted.json"));
        Node scored = Cli.json("evaluate", "platoon", saved);

        assertThat(optimum.get("unserved").numbers()[1]).isBetween(0.02, 0.05);
        assertThat(scored.get("unserved").numbers())
                .containsExactly(optimum.get("unserved").numbers(), within(1e-12));
        assertThat(List.of(optimum, scored))
                .allSatisfy(result -> assertThat(result.get("warnings").label()).contains("on purpose", FLAG));
        assertThat(restricted.get("warnings").items()).isEmpty();
        assertThat(restricted.get("optimality").text()).isEqualTo("unknown");
        assertThat(restricted.get("throughput").number()).isBetween(34.6, 35.2);
        assertThat(restricted.get("throughput").number()
                        + restricted.get("dualityGap").number())
                .isCloseTo(35.245833783, within(1e-6));
        assertDropsNothing(Scenarios.example("platoon"), folder.resolve("restricted.json"));
    }

    @Test
    void anOptimumThatDropsNothingIsLeftAsItIs() {
        Node restricted = Cli.json("solve", "road", FLAG);

        assertThat(restricted.get("throughput").number()).isCloseTo(14.212296373, within(1e-6));
        assertThat(Cli.json("solve", "road").get("warnings").items()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "solve --method priced --effort 0.1",
        "train --agent q-learning --steps 4e5",
        "train --agent q-learning --steps 4e5 --set form=per-user",
        "train --agent ppo --black-box --steps 6e5 --set hiddenUnits=32"
    })
    void plansAndLearnersCanBeKeptFromDropping(String command) {
        Path saved = folder.resolve("policy");
        List<String> words = new ArrayList<>(List.of(command.split(" ")));
        words.addAll(1, List.of("three", FLAG, "--out", saved.toString()));

        Node result = Cli.json(words.toArray());

        assertThat(result.get("unserved").numbers()).containsOnly(0);
        assertThat(result.get("throughput").number()).isGreaterThan(command.contains("ppo") ? 6 : 10.8);
        assertDropsNothing(Scenarios.example("three"), saved);
    }

    /** With a line of sight, a far vehicle has no chance at all, so no multiplier makes the solver send to it. */
    @Test
    void aHopelessPayloadGetsALastAttempt() {
        Path scenario = INPUTS.resolve("line-of-sight.json");
        Path saved = folder.resolve("policy.json");

        assertThat(new ExactSolver(Scenarios.load(scenario.toString(), warning -> {}))
                        .onItsGrid()
                        .score()
                        .unserved()[0])
                .isGreaterThan(0.03);
        Cli.json("solve", scenario, FLAG, "--out", saved);

        Node scored = Cli.json("evaluate", scenario, saved, "--no-share", "--episodes", 100_000);
        assertThat(scored.get("unserved").numbers()).containsOnly(0);
        assertThat(scored.get("throughput").number()).isGreaterThan(0.94);
    }

    @Test
    void aComparisonAndAStudyNameWhoDropsAndCanForbidIt() throws IOException {
        Object[] compare = {
            "compare",
            "three",
            "--agents",
            "q-learning",
            "--steps",
            "2e5",
            "--baselines",
            "oma,heuristic",
            "--overwrite",
            "--out",
            folder.resolve("report")
        };

        assertThat(Cli.json(compare).get("warnings").label()).contains("dropped on purpose by optimal", FLAG);
        assertThat(folder.resolve("report/report.html"))
                .content(StandardCharsets.UTF_8)
                .contains("dropped on purpose by optimal", FLAG);

        List<Node> rows = Cli.json(ArrayUtils.add(compare, FLAG)).get("results").items();
        assertThat(rows)
                .extracting(row -> row.get("method").text())
                .containsExactly("optimal", "no-dropping", "oma", "heuristic", "q-learning");
        assertThat(rows.subList(1, rows.size()))
                .allSatisfy(row ->
                        assertThat(StatUtils.max(row.get("unserved").numbers())).isLessThanOrEqualTo(0.002));

        Path study = Files.writeString(
                folder.resolve("study.yaml"),
                "{scenario: three, methods: [optimal], settings: {noDropping: [false, true]}}");
        assertThat(Cli.json("sweep", study, "--out", folder.resolve("study"))
                        .get("warnings")
                        .label())
                .contains("on purpose by optimal:", "noDropping");
        assertThat(Files.readAllLines(folder.resolve("study/results.csv")).get(2))
                .contains(",no-dropping,", ",11.39");
    }

    @Test
    void theScheduleMarksAVehicleThatIsNeverServed() throws IOException {
        Scenario road = Scenarios.example("road");
        int streaming = IntStream.range(0, road.problem().actionCount())
                .filter(number -> road.problem().action(number).served() == 2)
                .findFirst()
                .orElseThrow();
        PolicyTable.write(folder.resolve("dropping.csv"), Mixture.of(road.problem(), (state, history) -> streaming));

        Cli.json("evaluate", "road", folder.resolve("dropping.csv"), "--schedule", folder.resolve("dropped.svg"));
        Cli.json("evaluate", "road", "safest", "--schedule", folder.resolve("served.svg"));

        assertThat(folder.resolve("dropped.svg"))
                .content(StandardCharsets.UTF_8)
                .contains("dropped on purpose");
        assertThat(folder.resolve("served.svg")).content(StandardCharsets.UTF_8).doesNotContain("dropped on purpose");
    }

    @ParameterizedTest
    @CsvSource({
        "solve",
        "solve --method subgradient",
        "solve --method priced --effort 0.1",
        "train --agent q-learning --steps 2e5",
        "train --agent q-learning --steps 2e5 --set form=per-user",
        "train --agent q-learning --black-box --steps 4e6"
    })
    void whereNothingCanBeEarnedNothingIsDropped(String command) {
        Path scenario = INPUTS.resolve("no-objective.yaml");
        List<String> words = new ArrayList<>(List.of(command.split(" ")));
        words.addAll(
                1,
                List.of(scenario.toString(), "--out", folder.resolve("policy").toString()));
        Cli.json(words.toArray());

        Node scored = Cli.json("evaluate", scenario, folder.resolve("policy"));

        assertThat(StatUtils.max(scored.get("outage").numbers())).isLessThan(1e-3);
        assertThat(scored.get("shareOfOptimum").numberOrNaN()).isNaN();
    }

    /** Hou, Borkar and Kumar's condition gives the least outage that four such users can all have. */
    @Test
    void theMostUsedLimitIsUsedLeast() throws IOException {
        String user =
                "{kind: reliable, packets: 1, maxOutage: 0.5, rates: [0, 1], packetBits: 1000, noiseDbm: -70, gain: "
                        + -1e-10 / Math.log(0.7) + "}";
        Path scenario = Files.writeString(
                folder.resolve("clients.yaml"),
                "{slots: 8, slotSeconds: 0.001, bandwidthHz: 1e6, powerDbm: 30, superposedUsers: 1, powerSplits: [[1]], users: ["
                        + String.join(", ", Collections.nCopies(4, user)) + "]}");

        assertThat(DoubleStream.of(Cli.json("solve", scenario).get("outage").numbers()))
                .allSatisfy(outage -> assertThat(outage).isCloseTo(0.01765395, within(1e-8)));
        assertThat(Cli.run(
                                "compare",
                                scenario,
                                "--agents",
                                "none",
                                "--baselines",
                                "random",
                                "--out",
                                folder.resolve("report"))
                        .out())
                .contains("worst use of a limit", "No policy can earn anything")
                .doesNotContain("100.0%");
    }
}
