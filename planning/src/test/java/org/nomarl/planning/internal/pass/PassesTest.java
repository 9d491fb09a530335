package org.nomarl.planning.internal.pass;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Direction;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.model.Contexts;
import org.nomarl.planning.internal.model.TransitionMatrix;

class PassesTest {
    private static final Problem PROBLEM = Scenarios.example("three").problem();
    private static final Policy POLICY = (state, history) -> Math.floorMod(state.hashCode() * 977, 2808);
    private static final int[] SOME_ACTIONS =
            IntStream.range(0, 200).map(at -> 14 * at).toArray();

    private static AckModel model(int nudgedSignal, double nudge) {
        return AckModel.of(
                PROBLEM,
                (signal, earlier, heard) -> 0.1 + 0.1 * signal.user() + (signal.id() == nudgedSignal ? nudge : 0));
    }

    @ParameterizedTest
    @ValueSource(ints = {Sensitivity.THROUGHPUT, 0, 1})
    void slopesMatchFiniteDifferences(int measure) {
        ForwardPass pass = new ForwardPass(POLICY, ForwardPass.EVERY_STATE);
        Map<Integer, Double> slopes = new HashMap<>();
        Sensitivity.slopes(
                pass, model(-1, 0), measure, (signal, heard, slope) -> slopes.merge(signal.id(), slope, Double::sum));
        ToDoubleFunction<Score> value = score -> measure < 0 ? score.throughput() : score.costs()[measure];

        assertThat(slopes.values()).anyMatch(slope -> Math.abs(slope) > 1e-3);
        slopes.forEach((signal, slope) -> assertThat((value.applyAsDouble(pass.score(model(signal, 1e-5)))
                                - value.applyAsDouble(pass.score(model(signal, -1e-5))))
                        / 2e-5)
                .isCloseTo(slope, within(1e-7)));
    }

    @Test
    void onAnUplinkSlopesAreByEachLinkOfTheChain() {
        Problem uplink = PROBLEM.withBand(PROBLEM.band().withDirection(Direction.UPLINK));
        BiFunction<List<Integer>, Double, AckModel> nudged =
                (link, nudge) -> AckModel.of(uplink, (signal, earlier, heard) -> {
                    int given = heard & Sensitivity.earlier(uplink, signal);
                    return (given == 0 ? 0.4 : 0.1) + (link.equals(List.of(signal.id(), given)) ? nudge : 0);
                });
        ForwardPass pass = new ForwardPass(POLICY, ForwardPass.EVERY_STATE);
        Map<List<Integer>, Double> slopes = new HashMap<>();
        Sensitivity.slopes(
                pass,
                nudged.apply(List.of(), 0.0),
                1,
                (signal, heard, slope) -> slopes.merge(List.of(signal.id(), heard), slope, Double::sum));

        assertThat(slopes)
                .anySatisfy((link, slope) ->
                        assertThat(link.get(1) * Math.abs(slope)).isGreaterThan(1e-3));
        slopes.forEach((link, slope) -> assertThat(
                        (pass.score(nudged.apply(link, 1e-5)).costs()[1]
                                        - pass.score(nudged.apply(link, -1e-5)).costs()[1])
                                / 2e-5)
                .isCloseTo(slope, within(1e-7)));
    }

    @Test
    void aSampleOfTheStatesStaysCloseToAllOfThem() {
        double whole = ForwardPass.score(POLICY, model(-1, 0), ForwardPass.EVERY_STATE, null)
                .throughput();

        assertThat(ForwardPass.score(POLICY, model(-1, 0), 10, null).throughput())
                .isNotEqualTo(whole)
                .isCloseTo(whole, withinPercentage(10));
    }

    @ParameterizedTest
    @CsvSource({"1, false, 0", "1, false, 1", "2, false, 0", "2, true, 0", "2, true, 1"})
    void bothPassesGiveAPlanTheSameScore(int contexts, boolean late, int memory) {
        Problem problem = PROBLEM.withFeatures(IntStream.range(0, 3)
                .mapToObj(user -> Feature.numbered("level" + user, contexts).ofUser(user))
                .toList());
        History history = History.of(
                problem,
                memory,
                IntStream.range(0, problem.signalCount()).map(signal -> 1).toArray());
        TransitionMatrix moves = contexts == 1
                ? TransitionMatrix.NONE
                : TransitionMatrix.of(2, from -> new double[] {0.8 - 0.5 * from, 0.2 + 0.5 * from});
        AckModel model = new AckModel(
                problem,
                history,
                new Contexts(
                        problem,
                        Collections.nCopies(3, moves),
                        own -> Math.pow(contexts, -3),
                        own -> Arrays.stream(own).asDoubleStream().toArray()),
                new AckModel.Source() {
                    @Override
                    public double[] misses(Signal signal, int code, int context) {
                        return IntStream.range(0, late ? 2 : 1)
                                .mapToDouble(next ->
                                        new Random(Seeds.derive(signal.id(), code, context, next)).nextDouble() * 0.6)
                                .toArray();
                    }

                    @Override
                    public boolean isReportedLate(int user) {
                        return late;
                    }
                });

        BackwardPass.Greedy plan = new BackwardPass(model, SOME_ACTIONS)
                .plan(Prices.of(new double[] {4, 6}), FeatureGrid.ofLevels(problem.features()));
        Score followed = ForwardPass.score(plan.policy(), model, ForwardPass.EVERY_STATE, null);

        assertThat(followed.throughput()).isPositive().isCloseTo(plan.score().throughput(), within(1e-10));
        assertThat(followed.costs()).containsExactly(plan.score().costs(), within(1e-12));
        assertThat(Arrays.stream(followed.costs()).sum()).isPositive();
    }
}
