package org.nomarl.agents.internal.dual;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.certification.Trial;

class CollapseTest {
    private static final Problem ROAD = Scenarios.example("road").problem();

    private static Optional<String> warning(double reached, IntFunction<RoundRecord> rounds) {
        Verdict verdict = Verdict.confirmed(Trial.of(
                Mixture.of(ROAD, (state, history) -> 0), new Score(reached, new double[] {0}), new double[] {0.01}, 0));
        return Collapse.warning(
                ROAD,
                new RunResult(
                        verdict,
                        new double[] {1},
                        true,
                        1,
                        IntStream.range(0, 20).mapToObj(rounds).toList(),
                        true,
                        false));
    }

    private static RoundRecord round(double throughput, double outage, double multiplier) {
        return new RoundRecord(1, new Score(throughput, new double[] {outage}), new double[] {multiplier}, 0, true);
    }

    @Test
    void aResultFarUnderItsOwnRoundsIsNamed() {
        assertThat(warning(0.5, at -> round(14, 0.005, 30))).get().asString().contains("0.50", "14.00");
    }

    @Test
    void soIsAMultiplierThatRanAway() {
        assertThat(warning(9, at -> round(9, at < 15 ? 1 : 0, Math.pow(2, at))))
                .get()
                .asString()
                .contains("ran away");
    }

    @Test
    void boldRoundsAndOneLuckyOneAreNoCollapse() {
        assertThat(warning(14, at -> round(at % 2 == 0 ? 19 : 14, at % 2 == 0 ? 0.2 : 0.005, 30)))
                .isEmpty();
        assertThat(warning(14, at -> round(at == 3 ? 19 : 14, 0.005, 30))).isEmpty();
    }
}
