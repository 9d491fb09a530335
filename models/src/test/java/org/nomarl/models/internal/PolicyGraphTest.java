package org.nomarl.models.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;

class PolicyGraphTest {
    private static final Problem PROBLEM = Scenarios.example("three").problem();
    private static final Policy POLICY = (state, history) -> Math.floorMod(state.hashCode() * 977, 2808);

    private static MissRates rates(int nudgedAction, double nudge) {
        return (history, action, position) -> 0.1 + 0.1 * position + (action == nudgedAction ? nudge : 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {PolicyGraph.THROUGHPUT, 0, 1})
    void slopesMatchFiniteDifferences(int measure) {
        PolicyGraph graph = PolicyGraph.ofEveryOutcome(PROBLEM, POLICY);
        Map<Integer, Double> slopes = new HashMap<>();
        graph.slopes(rates(-1, 0), measure, (action, position, slope) -> slopes.merge(action, slope, Double::sum));
        ToDoubleFunction<Score> value = score -> measure < 0 ? score.throughput() : score.outage()[measure];
        assertThat(slopes.values()).anyMatch(slope -> Math.abs(slope) > 1e-3);
        slopes.forEach((action, slope) -> assertThat((value.applyAsDouble(graph.score(rates(action, 1e-5)))
                                - value.applyAsDouble(graph.score(rates(action, -1e-5))))
                        / 2e-5)
                .isCloseTo(slope, within(1e-7)));
    }

    @Test
    void aSampledGraphStaysCloseToTheWholeOne() {
        Score whole =
                PolicyGraph.of(PROBLEM, History.none(), POLICY, rates(-1, 0)).score();
        Score sampled = PolicyGraph.sampled(PROBLEM, History.none(), POLICY, rates(-1, 0), 10)
                .score();
        assertThat(sampled.throughput())
                .isNotEqualTo(whole.throughput())
                .isCloseTo(whole.throughput(), withinPercentage(10));
    }
}
