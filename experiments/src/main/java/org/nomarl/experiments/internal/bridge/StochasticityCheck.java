package org.nomarl.experiments.internal.bridge;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.State;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.solver.ExactScorer;

/**
 * Tests whether a foreign policy is stochastic by repeating queries. The test cannot prove it deterministic, but
 * randomness that goes unnoticed affects at most about one in all the slots tested.
 */
final class StochasticityCheck {
    /** Small batches mean many calls, which are needed to detect a random draw that is made once per call. */
    private static final int LANES = 64;

    /** With exact scoring, every reachable observation, however rare, is queried this many times. */
    private static final int REPEATS = 8;

    /** The test for a draw shared by a batch makes {@code CALLS} calls, each on this many copies of one observation. */
    private static final int COPIES = 256;

    private static final int CALLS = 2000;
    private static final double SIGNIFICANCE = 1e-6;

    private final ForeignPolicy policy;
    private @Nullable State varying;

    private StochasticityCheck(ForeignPolicy policy) {
        this.policy = policy;
    }

    /** The policy, marked with the {@link Draws} that it shows in {@code episodes} episodes that no score uses. If
     * {@code exhaustively}, it is also tested in every observation that an exact score would visit. */
    static ForeignPolicy classified(Scenario scenario, ForeignPolicy policy, long episodes, boolean exhaustively) {
        StochasticityCheck probe = new StochasticityCheck(policy);
        Episodes played =
                new Episodes(new NomaEnvironment(scenario), History.none(), LANES, Seeds.derive(0, 0, 0, 0, 9));
        for (long left = episodes; left > 0 && probe.varying == null; left -= LANES) {
            played.play(Math.min(LANES, left), (states, histories) -> probe.ask(states, 2));
        }
        Mixture repeating =
                Mixture.of(scenario.problem(), (JointPolicy) (states, histories) -> probe.ask(states, REPEATS));
        if (exhaustively && probe.varying == null && ExactScorer.applies(scenario, repeating)) {
            new ExactScorer(scenario).visitActions(repeating, (state, action, probability) -> {});
        }
        State found = probe.varying;
        return found == null
                ? policy
                : policy.drawing(probe.sharesDraws(found) ? Draws.FOR_EACH_CALL : Draws.FOR_EACH_ROW);
    }

    private JointAction[] ask(State[] states, int times) {
        JointAction[] first = policy.inOneCall(states);
        for (int time = 1; time < times && varying == null; time++) {
            int differing = Arrays.mismatch(first, policy.inOneCall(states));
            varying = differing < 0 ? null : states[differing];
        }
        return first;
    }

    /** If rows draw independently, a call's count of deviating rows is binomial. A shared draw overdisperses it. */
    private boolean sharesDraws(State state) {
        State[] copies = Collections.nCopies(COPIES, state).toArray(State[]::new);
        List<Map<JointAction, Long>> calls = Stream.generate(() -> Arrays.stream(policy.inOneCall(copies))
                        .collect(Collectors.groupingBy(action -> action, Collectors.counting())))
                .limit(CALLS)
                .toList();
        JointAction usual = Collections.max(calls.get(0).entrySet(), Map.Entry.comparingByValue())
                .getKey();
        LongSummaryStatistics explores = calls.stream()
                .mapToLong(call -> COPIES - call.getOrDefault(usual, 0L))
                .summaryStatistics();
        BinomialDistribution independent = new BinomialDistribution(null, COPIES, explores.getAverage() / COPIES);
        return explores.getMax() > independent.inverseCumulativeProbability(1 - SIGNIFICANCE / CALLS)
                || explores.getMin() < independent.inverseCumulativeProbability(SIGNIFICANCE / CALLS);
    }
}
